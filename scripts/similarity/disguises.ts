// Ways to hide a copy. Each keeps what the program does.

import { descendants, field, named, type Syntax } from "../../src/similar/parser.js";
import { contains, type Disguise, functionName, functionsOf, isBlock, namesIn } from "./editing.js";
import { prepend, rewriteSource, type Tools, within } from "./editing.js";
import { extractHelpers } from "./extract.js";

const REMARKS = ["handle this case", "now the main part", "careful here", "update the state"];

/** Drops every comment, adds others, and breaks the lines elsewhere. */
const layout: Disguise = (source, { parse, random }) => {
  const bare = parse(source).comments.reduceRight(
    (text, { start, end }) => text.slice(0, start) + text.slice(end),
    source,
  );
  return rewriteSource(bare.replace(/^[ \t]+/gm, ""), parse, ({ type }, _, parent) => {
    if (parent?.type === "preproc_params") return undefined;
    if (type === "{") return `{ /* ${random.pick(REMARKS)} */\n`;
    return type === "," && random.next() < 0.3 ? ",\n\t\t" : undefined;
  });
};

/** Every variable, parameter, helper and macro. */
const rename: Disguise = (source, { parse, random }) => {
  const declares =
    /declarator$|declaration$|_parameter$|^preproc_(function_)?def$|^enumerator$|^for_in|^arrow/;
  const own = descendants(parse(source).root)
    .filter(({ type }) => declares.test(type))
    .flatMap(({ children }) => children)
    .filter(
      ({ type, field }) => type === "identifier" && !/^(value|size|right|body)$/.test(field ?? ""),
    )
    .filter(({ text }) => !/^(simplefs_|file_handle_array$|MAX_OPEN_FILES$)/.test(text));
  const names = new Map(own.map(({ text }) => [text, random.name()]));
  return rewriteSource(source, parse, ({ type, text }, _, parent) => {
    if (type === "preproc_arg")
      return text.replace(/(?<![.>\w])\w+/g, (word) => names.get(word) ?? word);
    if (!names.has(text) || parent?.type === "import_specifier") return undefined;
    if (type.startsWith("shorthand_property")) return `${text}: ${names.get(text)}`;
    return type === "identifier" ? names.get(text) : undefined;
  });
};

/** The functions, and neighbouring statements that have nothing to do with each other. */
const reorder: Disguise = (source, { language, parse, random }) => {
  const isMovable = (node?: Syntax): boolean =>
    /^(expression_statement|(lexical_)?declaration)$/.test(node?.type ?? "") &&
    node!.text.endsWith(";") &&
    !contains(node!, /^call_/);
  const target = (node: Syntax): string =>
    node.text
      .split(/[-+]?=|\+\+|--/)[0]!
      .match(/\w+/g)!
      .filter((word) => !/^\d/.test(word))
      .at(-1)!;
  const isFree = (a: Syntax, b: Syntax): boolean =>
    /^[^[,]*(\[\w*\]\.\w+)?\s*[-+]?=[^,]*$/.test(a.text) &&
    !new RegExp(`\\b${target(a)}\\b`).test(b.text) &&
    (a.type === "expression_statement" || !namesIn(b).includes(namesIn(a)[0]!));
  const swapped = rewriteSource(source, parse, (node, print) => {
    if (!isBlock(node)) return undefined;
    const order = [...node.children];
    for (let at = 0; at < order.length; at++) {
      const [a, b] = order.slice(at) as [Syntax, Syntax];
      if (isMovable(a) && isMovable(b) && isFree(a, b) && isFree(b, a)) order.splice(at++, 2, b, a);
    }
    return within(node, (_, place) => print(order[place]));
  });
  const functions = functionsOf(swapped, parse);
  const prototypes = functions.map(({ text }) => `${text.slice(0, text.indexOf("{")).trim()};`);
  const shuffled = random.shuffle(functions);
  const moved = rewriteSource(swapped, parse, (node) =>
    functionName(node) ? shuffled.pop()!.text : undefined,
  );
  return language === "c" ? prepend(moved, prototypes.join("\n"), parse) : moved;
};

const MIRRORS: Record<string, string> = {
  "<": ">",
  ">": "<",
  "<=": ">=",
  ">=": "<=",
  "==": "==",
  "!=": "!=",
};

/** `for` becomes `while` and back, branches change places, and comparisons turn round. */
const control: Disguise = (source, { parse, random }) =>
  rewriteSource(source, parse, (node, print, parent) => {
    const part = (name: string): string => print(field(node, name));
    const [operator, body] = [field(node, "operator")?.text ?? "", field(node, "body")];
    if (node.type === "while_statement") return `for (; ${part("condition")}; ) ${part("body")}`;
    if (node.type === "for_statement" && !contains(body!, /^continue_statement$/)) {
      const [start, test] = ["initializer", "condition"].map((name) =>
        part(name).replace(/;$/, ""),
      );
      return `{ ${start};\nwhile (${test || 1}) {\n${part("body")}\n${part("update")}${part("increment")};\n} }`;
    }
    if (node.type === "if_statement") {
      const otherwise = print(named(field(node, "alternative"))[0]);
      if (!otherwise && random.next() < 0.7) return undefined;
      return `{ if (!${part("condition")}) { ${otherwise} } else { ${part("consequence")} } }`;
    }
    if (node.type === "binary_expression" && operator in MIRRORS) {
      return `(${part("right")}) ${MIRRORS[operator]} (${part("left")})`;
    }
    const isStep =
      parent?.type === "expression_statement" || /update|increment/.test(node.field ?? "");
    if (node.type !== "update_expression" || !isStep) return undefined;
    return `${part("argument")} = ${part("argument")} ${operator[0]} 1`;
  });

/** One after every second statement. */
const deadCode: Disguise = (source, tools) => {
  const counter = tools.random.name();
  const padded = rewriteSource(source, tools.parse, (node, print) =>
    isBlock(node) && !contains(node, /^case_statement$/)
      ? within(
          node,
          (child, place) =>
            print(child) +
            (child.isNamed && place % 2 === 0 ? `\n${deadStatement(counter, tools)}` : ""),
        )
      : undefined,
  );
  return prepend(
    padded,
    `${tools.language === "c" ? "static int" : "let"} ${counter} = 0;`,
    tools.parse,
  );
};

function deadStatement(counter: string, { language, random }: Tools): string {
  const [type, print] = language === "c" ? ["int", "printf"] : ["let", "console.log"];
  const name = random.name();
  return random.pick([
    `${type} ${name} = 7;`,
    `${type} ${name} = 64 * 2; ${name} += ${counter};`,
    `${counter}++;`,
    `if (${counter} > 1000) ${counter} = 0;`,
    `if (0) { ${print}("never"); }`,
    `for (${type} ${name} = 0; ${name} < 2; ${name}++) { ${counter} ^= ${name}; }`,
    `${type} ${name} = 1; if (${name} > 5) { simplefs_freeInode(0); }`,
  ]);
}

const ALONE = { helpers: extractHelpers, control, "dead code": deadCode, reorder, rename, layout };

export const DISGUISES: Record<string, Disguise> = {
  ...ALONE,
  all: (source, tools) =>
    Object.values(ALONE).reduce((text, disguise) => disguise(text, tools), source),
};

/** `own` with the named operations replaced by those of `source`, and the helpers of both. */
export function borrow(own: string, source: string, operations: string[], tools: Tools): string {
  const keep = (text: string, isTaken: boolean): string =>
    rewriteSource(rename(text, tools), tools.parse, (node) => {
      const operation = functionName(node)?.match(/^simplefs_(\w+)/)?.[1];
      return operation && operations.includes(operation) !== isTaken ? "" : undefined;
    });
  return keep(own, false) + keep(source, true);
}
