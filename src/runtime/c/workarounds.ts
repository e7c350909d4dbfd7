// C that one usual compiler takes and another refuses. A workaround is applied only after the compiler
// has complained, so it can never break what builds as it is, such as a student's own `bool`.

import { codeOnly } from "../../intake/code/blank.js";

export interface Workaround {
  /** Goes before the source. */
  preface?: string;
  /** Changes each source file, and keeps its lines where they were. */
  edit?: (source: string) => string;
  warning: string;
}

/** Names that macOS's headers bring in unasked. */
const HEADERS: [RegExp, string][] = [
  [/^(u?int(\d+|ptr|max)_t|U?INT\d+_M(AX|IN)|SIZE_MAX)$/, "stdint.h"],
  [/^(U?(INT|LONG|CHAR)_M(AX|IN))$/, "limits.h"],
  [/^(errno|E(NOENT|EXIST|INVAL|NOSPC|BADF))$/, "errno.h"],
  [/^ptrdiff_t$/, "stddef.h"],
];
/** Keywords since C23. Each comes alone, for a student may have defined the others. */
const BOOLEANS = new Map([
  ["bool", "typedef _Bool bool;"],
  ["true", "enum { true = 1 };"],
  ["false", "enum { false };"],
]);
const C23_KEYWORDS = new Map([
  ["nullptr", "((void *)0)"],
  ["constexpr", "const"],
]);

const UNKNOWN_NAME =
  /error: (?:unknown type name|use of undeclared identifier)? ?'(\w+)'(?: undeclared|;|$)/gm;
/** In a file that was saved as C++, where a struct's tag is a type by itself. */
const BARE_TAG =
  /\.(?:cpp|cc|cxx)(?:\.c)?:[\d:]+ error: (?:unknown type name|must use 'struct' tag to refer to type|use of undeclared identifier)? ?'(\w+)'/g;
/** In clang's words. gcc lets this pass by itself. */
const CALLED_TOO_SOON =
  /error: conflicting types for '(\w+)'\n.*\bvoid\s+\1\b.*\n.*\n.*previous implicit declaration/g;
/** In gcc's words, with the line that it quotes. clang works out a `const int` by itself. */
const NOT_CONSTANT =
  /error: (?:variable-sized object may not|variably modified|storage size of .* isn't constant|case label does not reduce|enumerator value).*\n(.*)/g;

const LIKE_CPP = "The solution has some C++ in it, which was read as C. The lab is in C.";

/** The workarounds that a compiler's errors call for. */
export function workaroundsFor(errors: string, sources: string[]): Workaround[] {
  const found = (pattern: RegExp, text = errors): string[] => [
    ...new Set(Array.from(text.matchAll(pattern), ([, name]) => name!)),
  ];
  const quoted = new Set(found(NOT_CONSTANT).join(" ").match(/\w+/g));
  const constants = quoted.size ? found(CONST_INT, codeOnly(sources.join("\n"), "c")) : [];
  return [
    ...found(UNKNOWN_NAME).flatMap(declare),
    ...found(BARE_TAG)
      .filter((name) => /^(inode|filehandle|superblock)_t$/.test(name))
      .map((name) => ({ preface: `typedef struct ${name} ${name};`, warning: LIKE_CPP })),
    ...found(CALLED_TOO_SOON).map((name) => ({
      preface: `void ${name}();`,
      warning: `${name} is called before it is declared, which clang refuses. Declare it first.`,
    })),
    ...constants.filter((name) => quoted.has(name)).map(makeConstant),
  ];
}

function declare(name: string): Workaround[] {
  if (name === "using") {
    const edit = (source: string): string => source.replace(/^ *using namespace std *;/gm, "");
    return [{ edit, warning: LIKE_CPP }];
  }
  const header = BOOLEANS.has(name)
    ? "stdbool.h"
    : HEADERS.find(([names]) => names.test(name))?.[1];
  if (header) {
    const warning = `The solution needs #include <${header}> on some compilers. It was added.`;
    return [{ preface: BOOLEANS.get(name) ?? `#include <${header}>`, warning }];
  }
  if (!C23_KEYWORDS.has(name)) return [];
  const warning = `${name} is new in C23, and many compilers lack it. It was let pass.`;
  return [{ preface: `#define ${name} ${C23_KEYWORDS.get(name)}`, warning }];
}

const CONST_INT = /\b(?:static )?(?:const(?:expr)? int|int const) +(\w+) *=([^;,\n]{1,200});/g;

function makeConstant(name: string): Workaround {
  return {
    edit: (source) =>
      source.replace(CONST_INT, (all, declared: string, value: string) =>
        declared === name ? `enum { ${name} =${value} };` : all,
      ),
    warning: `To gcc, const int ${name} is no constant. It was read as one. Use #define instead.`,
  };
}

/**
 * Unoptimised, an `inline` function that is not static gets no code of its own. Its name is then
 * missing, or worse, is found in the C library. So it is looked for before any error.
 */
export function plainInlineKeywords(source: string): string[] {
  if (!source.includes("inline")) return [];
  const lines = codeOnly(source, "c")
    .split("\n")
    .filter((line) => !/\bstatic\b/.test(line));
  return lines.join("\n").match(/\b(inline|__inline(__)?)\b/g) ?? [];
}
