// What the disguises need to rewrite source text. They share only the parser with `similar`.

import { descendants, field, named, type Parse, type Syntax } from "../../src/similar/parser.js";
import type { Language } from "../../src/results/record.js";

export interface Tools {
  language: Language;
  parse: Parse;
  random: Random;
}

export type Disguise = (source: string, tools: Tools) => string;

/** Mulberry32. */
export class Random {
  constructor(private state: number) {}

  next(): number {
    let t = (this.state = (this.state + 0x6d2b79f5) | 0);
    t = Math.imul(t ^ (t >>> 15), t | 1);
    t ^= t + Math.imul(t ^ (t >>> 7), t | 61);
    return ((t ^ (t >>> 14)) >>> 0) / 2 ** 32;
  }

  pick<T>(items: readonly T[]): T {
    return items[Math.floor(this.next() * items.length)]!;
  }

  shuffle<T>(items: readonly T[]): T[] {
    const keyed = items.map((item) => ({ item, key: this.next() }));
    return keyed.sort((a, b) => a.key - b.key).map(({ item }) => item);
  }

  name(): string {
    const stem = this.pick(["val", "tmp", "cur", "item", "count", "ptr"]);
    return `${stem}_${Math.floor(this.next() * 36 ** 5).toString(36)}`;
  }
}

/** The text of a node, with the rewrites inside it made. */
export type Print = (node: Syntax | undefined) => string;

/** `change` gives a node's new text, or undefined to leave it. Comments between nodes stay. */
export function rewriteSource(
  source: string,
  parse: Parse,
  change: (node: Syntax, print: Print, parent?: Syntax) => string | undefined,
): string {
  const { root } = parse(source);
  const parents = new Map(
    descendants(root).flatMap((node) => node.children.map((child) => [child, node] as const)),
  );
  const print: Print = (node) =>
    node ? (change(node, print, parents.get(node)) ?? within(node, print)) : "";
  return source.slice(0, root.start) + print(root);
}

/** The node's own text around its children's new texts. */
export function within(node: Syntax, print: (child: Syntax, place: number) => string): string {
  let [text, at] = ["", 0];
  for (const [place, child] of node.children.entries()) {
    text += node.text.slice(at, child.start - node.start) + print(child, place);
    at = child.end - node.start;
  }
  return text + node.text.slice(at);
}

export const isBlock = ({ type }: Syntax): boolean =>
  /^(compound_statement|statement_block)$/.test(type);

export function contains(node: Syntax, type: RegExp): boolean {
  return descendants(node).some((each) => type.test(each.type));
}

export function namesIn(node: Syntax): string[] {
  const names = descendants(node).filter(({ type }) =>
    /^(shorthand_property_)?identifier(_pattern)?$/.test(type),
  );
  return [...new Set(names.map(({ text }) => text))];
}

/** The name of the function that a top-level node defines, if it defines one. */
export function functionName(node: Syntax): string | undefined {
  const definition = field(node, "declaration") ?? node;
  if (!/^function_(definition|declaration)$/.test(definition.type)) return undefined;
  return namesIn(field(definition, "name") ?? field(definition, "declarator")!)[0];
}

export function functionsOf(source: string, parse: Parse): Syntax[] {
  return named(parse(source).root).filter(functionName);
}

/** Puts text before the first function. */
export function prepend(source: string, text: string, parse: Parse): string {
  const at = functionsOf(source, parse)[0]?.start ?? 0;
  return `${source.slice(0, at)}${text}\n${source.slice(at)}`;
}
