// Writes each helper, macro and constant out where it is used, so that it makes no difference
// which code a student has moved into one, or in what order the functions stand.

import { checkDepth, SOLUTION_LIMITS, Skipped } from "../limits.js";
import { block, type CodeNode, type Definition, make, some, withParts } from "./code.js";
import { isDiskName, isBuiltinMember, isLibraryName } from "./vocabulary.js";

/** What the names of one call of a function stand for. */
type Scope = Map<string, CodeNode>;

/** An operation's parameters are named by their places: `$#0`, `$#1`. */
export const isParameter = ({ text }: CodeNode): boolean => text.startsWith("$#");
/** A local's name ends in the number of the call that it belongs to. */
export const isLocal = ({ text }: CodeNode): boolean =>
  /#\d+$/.test(text) && !text.startsWith("$#");

export class Inliner {
  private readonly underWay: Definition[] = [];
  private calls = 0;
  private nodes = 0;
  private depth = 0;

  constructor(private readonly definitions: Map<string, Definition>) {}

  operation(name: string): CodeNode {
    const definition = this.definitions.get(this.resolve(name, new Map()));
    const places = definition?.parameters.map((_, place) => make("name", `$#${place}`, 0));
    return block(definition ? this.bodyOf(definition, places!, new Map()) : []);
  }

  /** Follows `#define a b` and `import { b as a }`. */
  private resolve(name: string, scope: Scope): string {
    for (const seen = new Set<string>(); !scope.has(name) && !seen.has(name);) {
      seen.add(name);
      const definition = this.definitions.get(name);
      const value = definition?.isConstant ? definition.body[0]?.parts[0] : undefined;
      if (value?.kind === "name") name = value.text;
    }
    return name;
  }

  private bodyOf(definition: Definition, values: CodeNode[], outer: Scope): CodeNode[] {
    const call = ++this.calls;
    const scope: Scope = new Map(definition.isInner ? outer : []);
    const statements: CodeNode[] = [];
    const declare = (name: string): CodeNode => {
      scope.set(name, make("name", `${name}#${call}`, 0));
      return scope.get(name)!;
    };
    definition.locals.forEach(declare);
    definition.parameters.forEach((name, place) => {
      const value = values[place];
      if (value && (value.kind === "name" || !assignsTo(name, definition))) scope.set(name, value);
      else if (value) statements.push(make("assign", "=", value.line, declare(name), value));
      else declare(name);
    });
    this.spend(scope.size);
    this.underWay.push(definition);
    checkDepth(++this.depth);
    this.statements(definition.body, scope, statements);
    this.depth--;
    this.underWay.pop();
    return statements;
  }

  private statements(body: CodeNode[], scope: Scope, out: CodeNode[] = []): CodeNode[] {
    for (const statement of body) {
      const isReturn = statement.kind === "return";
      const called = this.called(isReturn ? statement.parts[0] : statement, scope, out);
      if (!called) out.push(this.expand(statement, scope, out));
      else if (!isReturn) this.valueOf(called, statement.line, out, false);
      else for (const each of called) out.push(each);
    }
    return out;
  }

  /** The statements of the student's own function, if `code` calls or names one. */
  private called(
    code: CodeNode | undefined,
    scope: Scope,
    out: CodeNode[],
  ): CodeNode[] | undefined {
    if (!code) return undefined;
    const [callee, ...values] = code.kind === "call" ? code.parts : [code];
    const isMethod = callee?.kind === "member" && callee !== code && !isBuiltinMember(callee.text);
    if (!callee || (callee.kind !== "name" && !isMethod)) return undefined;
    const name = this.resolve(callee.text, scope);
    const definition = scope.has(name) && !isMethod ? undefined : this.definitions.get(name);
    if (!definition || this.underWay.includes(definition)) return undefined;
    const expanded = values.map((value) => this.expand(value, scope, out));
    return this.bodyOf(definition, expanded, scope);
  }

  /** Statements that the expression needs go to `out`, ahead of it. */
  private expand(code: CodeNode, scope: Scope, out: CodeNode[]): CodeNode {
    this.spend(1);
    checkDepth(++this.depth);
    const expanded = this.expandWithin(code, scope, out);
    this.depth--;
    return expanded;
  }

  private expandWithin(code: CodeNode, scope: Scope, out: CodeNode[]): CodeNode {
    const { kind, line } = code;
    if (kind === "block") return block(this.statements(code.parts, scope));
    const called = kind === "call" || kind === "name" ? this.called(code, scope, out) : undefined;
    if (called) return this.valueOf(called, line, out, true);
    if (kind === "name") return this.variable(code, scope);
    // `disk.BLOCKSIZE`, after `import * as disk`.
    if (kind === "member" && isDiskName(code.text)) return make("builtin", code.text, line);
    return withParts(
      code,
      code.parts.map((part) => this.expand(part, scope, out)),
    );
  }

  private variable({ text, line }: CodeNode, scope: Scope): CodeNode {
    const name = this.resolve(text, scope);
    const bound = scope.get(name);
    if (!bound)
      return make(isDiskName(name) || isLibraryName(name) ? "builtin" : "name", name, line);
    const placed = (code: CodeNode, depth: number): CodeNode => {
      this.spend(1);
      checkDepth(depth);
      return { ...code, line, parts: code.parts.map((part) => placed(part, depth + 1)) };
    };
    return placed(bound, this.depth);
  }

  /** Puts a function's statements in `out`, with its returns made assignments of the result. */
  private valueOf(body: CodeNode[], line: number, out: CodeNode[], isWanted: boolean): CodeNode {
    const result = make("name", `result#${++this.calls}`, line);
    const returnsEarly = body.slice(0, -1).some((each) => some(each, isReturn));
    const last = body.at(-1);
    const value = isWanted && !returnsEarly && last?.kind === "return" ? last.parts[0] : undefined;

    const convert = (code: CodeNode): CodeNode[] => {
      if (code.kind === "block") return [block(code.parts.flatMap(convert))];
      if (code.text === "=>") return [code];
      if (code.kind !== "return") return [withParts(code, code.parts.flatMap(convert))];
      const kept = code.parts.map((part) => make("assign", "=", code.line, result, part));
      return code === last ? kept : [...kept, make("jump", "break", code.line)];
    };
    this.spend(body.length);
    for (const each of (value ? body.slice(0, -1) : body).flatMap(convert)) out.push(each);
    return value ?? result;
  }

  private spend(nodes: number): void {
    if ((this.nodes += nodes) <= SOLUTION_LIMITS.nodes) return;
    throw new Skipped(
      `past the limit of ${SOLUTION_LIMITS.nodes} nodes once helpers are written out`,
    );
  }
}

const isReturn = ({ kind }: CodeNode): boolean => kind === "return";

function assignsTo(name: string, { body }: Definition): boolean {
  const isTarget = (target: CodeNode): boolean => target.kind === "name" && target.text === name;
  return some(block(body), ({ kind, parts }) => kind === "assign" && isTarget(parts[0]!));
}
