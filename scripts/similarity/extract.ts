// The disguise that moves code into new functions.

import { descendants, field, named, type Syntax } from "../../src/similar/parser.js";
import {
  contains,
  type Disguise,
  functionName,
  isBlock,
  namesIn,
  rewriteSource,
  within,
} from "./editing.js";

/** Code with one of these cannot leave its function. */
const BOUND = /^((return|goto|labeled|throw)_statement|yield_expression)$/;

/** Moves loops and conditions into helpers. C's variables go by pointer, as they would by hand. */
export const extractHelpers: Disguise = (source, { language, parse, random }) => {
  let helpers: string[] = [];
  let variables = new Map<string, Variable>();

  const extract = (node: Syntax, isValue: boolean): string | undefined => {
    const inner = variablesOf(node);
    const passed = namesIn(node).filter((name) => variables.has(name) && !inner.has(name));
    const changed = new Set(descendants(node).flatMap(changedBy));
    const byPointer = passed.filter((name) => changed.has(name) && !variables.get(name)!.isArray);
    if (language === "ts" && byPointer.length > 0) return undefined;

    const name = random.name();
    const print = (part: Syntax): string =>
      part.type === "identifier" && byPointer.includes(part.text)
        ? `(*${part.text})`
        : within(part, print);
    const body = isValue ? `return ${print(node)};` : print(node);
    const parameters = passed.map((each) =>
      language === "ts"
        ? each
        : variables.get(each)!.declare(byPointer.includes(each) ? `*${each}` : each),
    );
    const head = language === "ts" ? "function" : `static ${isValue ? "int" : "void"}`;
    helpers.push(`${head} ${name}(${parameters.join(", ")}) {\n${body}\n}\n`);
    const values = passed.map((each) => (byPointer.includes(each) ? `&${each}` : each));
    return `${name}(${values.join(", ")})${isValue ? "" : ";"}`;
  };

  /** The variable that a node may change. */
  const changedBy = (node: Syntax): string[] => {
    const isChange =
      /assignment_expression|update_expression/.test(node.type) || /^&/.test(node.text);
    const target = isChange ? named(node)[0] : undefined;
    if (!target || (language === "ts" && target.type !== "identifier")) return [];
    return namesIn(target).slice(0, 1);
  };

  return rewriteSource(source, parse, (node, print, parent) => {
    if (node.type === "class_declaration") return node.text;
    if (functionName(node) && !parent?.type.startsWith("export")) {
      [helpers, variables] = [[], variablesOf(node)];
      const text = within(node, print);
      return helpers.join("\n") + text;
    }
    if (/^(for|while)_statement$/.test(node.type) && isBlock(parent!) && !contains(node, BOUND)) {
      return extract(node, false);
    }
    const isTest = parent?.type === "if_statement" && node.field === "condition";
    const call = isTest && random.next() < 0.5 ? extract(node, true) : undefined;
    return call && `(${call})`;
  });
};

interface Variable {
  isArray: boolean;
  /** Its declaration, with this in place of its name. */
  declare(name: string): string;
}

function variablesOf(node: Syntax): Map<string, Variable> {
  const variables = new Map<string, Variable>();
  for (const each of descendants(node)) {
    const parts = each.children.filter(({ field }) =>
      /^(declarator|pattern|name|left|parameter)$/.test(field ?? ""),
    );
    if (
      !/^(parameter_)?declaration$|^variable_declarator|_parameter$|^for_in|^arrow/.test(each.type)
    )
      continue;
    for (const part of parts) {
      const declarator = part.type === "init_declarator" ? field(part, "declarator")! : part;
      const names = part.type.endsWith("_pattern")
        ? namesIn(part)
        : namesIn(declarator).slice(0, 1);
      for (const name of names) {
        variables.set(name, {
          isArray: declarator.type === "array_declarator",
          declare: (as) => `${field(each, "type")?.text} ${declarator.text.replace(name, as)}`,
        });
      }
    }
  }
  return variables;
}
