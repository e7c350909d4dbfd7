// The reader of source text.

import fc from "fast-check";
import { expect, test } from "vitest";
import { loadCorpus } from "../../scripts/similarity/corpus.js";
import { codeOnly } from "../../src/intake/code/blank.js";
import { readDiskHeader } from "../../src/intake/code/disk-header.js";
import { functionsIn } from "../../src/intake/code/functions.js";
import { symbolsIn } from "../../src/intake/code/helpers.js";
import { importsOf, includesOf } from "../../src/intake/code/references.js";
import { declaredName } from "../../src/similar/normal/statements.js";
import { descendants } from "../../src/similar/parser.js";
import { parsers } from "../similar/support.js";

/** Tokens are parted by spaces. NAME is what must be found, and "_" a space within a token. */
const FORMS = {
  c: {
    opening: "#pragma once\n",
    functions: [
      "int NAME ( void ) { return 1 ; }",
      "static inline struct tag * NAME ( int ( * each ) ( int ) ) { if ( each ( '}' ) ) { } }",
      'void NAME ( ) __attribute__ ( ( unused ) ) { while ( puts ( "f()_{" ) ) { } }',
      "int NAME ( a , b ) int a ; char * b ; { switch ( a ) { case 1 : { } } }",
    ],
    references: ['\n#include "NAME"\n', "\n  #  include/* */<NAME>\n"],
    others: [
      "int declared ( int ) ;",
      "struct pair { int a , b ; } pairs [ ] = { { 1 , 2 } } ;",
      "\n#define_SWAP(a)_\\\n_do_{_}_while_(0)\n",
      "\n#if_0\n#ifdef_A\n#endif\nint_off()_{\n#endif\n",
      "//_\\\nint_continued()_{}\n",
    ],
  },
  ts: {
    opening: "",
    functions: [
      "export function NAME ( a : number ) : number { for ( ; ; ) { } }",
      "function NAME < T > ( a : T ) : { first : T } | Map < T , T > { return `}\n` ; }",
      "export const NAME = ( a = f ( ) ) : number [ ] => { x_=_/[}']/ ; }",
      "const NAME : ( a : number ) => void = function ( a ) { try { } catch ( e ) { } }",
      "const NAME = a => f ( a , { } ) + 1",
    ],
    references: ['import { a } from "NAME";', "import 'NAME';", 'const b = require("NAME");'],
    others: [
      "declare function declared ( a : number ) : void",
      "interface Ops { open ( name : string ) : number ; }",
      "type Open = typeof open",
      "const text = \"function_f()_{}_from_'./no'\"",
    ],
  },
};

const noise = fc.string({
  unit: fc.constantFrom(..."{};'\"`(\n", "int f() {", '\n#include "no.h"\n', 'from "./no"'),
  maxLength: 4,
});
const gap = fc.oneof(
  { weight: 6, arbitrary: fc.constantFrom(" ", " ", "\n", "\t", "\u00a0") },
  noise.map((text) => ` /*${text}*/`),
  noise.map((text) => ` //${text.replaceAll("\n", "")}\n`),
);

test.each(["c", "ts"])("in %s, what was written is found, whatever stands between", (language) => {
  const { opening, ...kinds } = FORMS[language];
  const piece = fc.constantFrom(
    ...Object.entries(kinds).flatMap(([kind, forms]) => forms.map((form) => ({ kind, form }))),
  );
  const property = fc.property(fc.array(piece), fc.infiniteStream(gap), (pieces, gaps) => {
    const expected = { functions: [], references: [] };
    let text = opening;
    const lineNow = () => text.split("\n").length;
    for (const [nth, { kind, form }] of pieces.entries()) {
      const found = { name: `name${nth}` };
      for (const token of kind === "references" ? [form] : form.split(" ")) {
        // In TypeScript, a line end can close a statement.
        const next = gaps.next().value;
        const isClosing = language === "ts" && /^(export|const)$/.test(/\w*$/.exec(text)[0]);
        text += isClosing ? " " : next;
        found.firstLine ??= lineNow();
        if (token === "NAME") found.line = lineNow();
        text += token.replace("NAME", found.name).replace(/(?<!_|attribute)_(?!_)/g, " ");
      }
      found.lastLine = lineNow();
      expected[kind]?.push(kind === "functions" ? found : { name: found.name });
      text += language === "ts" ? ";\n" : "\n";
    }
    expect(functionsIn(text)).toMatchObject(expected.functions);
    expect((language === "c" ? includesOf : importsOf)(text)).toMatchObject(expected.references);
  });
  fc.assert(property, { seed: 18, numRuns: 400 });
});

test("any text keeps its offsets and lines, and every function lies within it", () => {
  const units = [..."(){};:=<>,*/\\\"'`#\n a", "=>", "if 0", "struct inode_t", "define BLOCKSIZE"];
  const property = fc.property(
    fc.string({ unit: fc.constantFrom(...units), size: "medium" }),
    (text) => {
      const lengths = (each) => each.split("\n").map((line) => line.length);
      for (const language of ["c", "ts"])
        expect(lengths(codeOnly(text, language))).toEqual(lengths(text));
      expect(lengths(readDiskHeader(text).additions)).toHaveLength(lengths(text).length);
      for (const { firstLine, line, lastLine } of functionsIn(text)) {
        const order = [1, firstLine, line, lastLine, lengths(text).length];
        expect(order).toEqual(order.toSorted((a, b) => a - b));
      }
      for (const name of symbolsIn([text]).defined) expect(text).toContain(name);
    },
  );
  fc.assert(property, { seed: 19, numRuns: 400 });
});

test("in whole C solutions, it finds the functions that tree-sitter does", () => {
  for (const { id, text } of [...loadCorpus("tuning", "c"), ...loadCorpus("held-out", "c")]) {
    const parsed = parsers.c(text, 1);
    if (parsed.hasError) continue;
    const theirs = descendants(parsed.root)
      .filter(({ type }) => type === "function_definition")
      .map((node) => [declaredName(node), node.line]);
    const outermost = functionsIn(text).filter(({ isNested }) => !isNested);
    expect([id, outermost.map(({ name, firstLine }) => [name, firstLine])]).toEqual([id, theirs]);
  }
});

test("a function that lost its closing brace ends where the next begins", () => {
  expect(functionsIn("int a() {\n  if (x) {\n}\n\nint b() {\n}\n")).toMatchObject([
    { name: "a", lastLine: 3 },
    { name: "b", firstLine: 5, isNested: false },
  ]);
});

test("large text that is made to be slow is read to its end", () => {
  for (const unit of ["a:", "a(){", "a=b=>", "\u2028", "#if 0\n", "struct inode_t{", "#\\\n"]) {
    const text = unit.repeat(150_000 / unit.length) + "}".repeat(30_000);
    expect(symbolsIn([text]).defined).not.toContain("main");
    expect(readDiskHeader(text).additions).toHaveLength(text.length);
  }
});
