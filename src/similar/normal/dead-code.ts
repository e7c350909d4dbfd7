// Keeps only the statements that the disk, the handles, the buffer or a result depends on.

import { block, type CodeNode, isOperator, make, rewrite, some, visit, withParts } from "./code.js";
import { isLocal, isParameter } from "./inline.js";
import { argumentWrittenBy, isHarmless, isHarmlessObject } from "./vocabulary.js";

/** Each round follows a chain of uses back through one more loop or operation. */
const MOST_ROUNDS = 16;

/** The operations are taken together, since one may read a global that another sets. */
export function withoutDeadCode(operations: CodeNode[]): CodeNode[] {
  const slice = new Slice(operations);
  for (let round = 1; ; round++) {
    const before = slice.used.size;
    const kept = operations.map((operation) => slice.of(operation));
    if (slice.used.size === before || round === MOST_ROUNDS) return kept;
  }
}

class Slice {
  readonly used = new Set<string>();
  /** Variables that may point into something else, so that a write through them matters. */
  private readonly pointers = new Set<string>();

  constructor(operations: CodeNode[]) {
    visit(block(operations), ({ kind, parts: [target, value] }) => {
      const isBorrowed = ({ kind, text }: CodeNode): boolean =>
        kind === "name" || (kind === "builtin" && /^(file_handle_array|simplefs_)/.test(text));
      if (kind === "assign" && some(value!, isBorrowed)) this.pointers.add(target!.text);
    });
  }

  /** Backwards, so that a variable is known to be used before the statement that sets it. */
  of({ parts }: CodeNode): CodeNode {
    const kept = parts.toReversed().map((statement) => this.needed(statement));
    return block(kept.reverse().filter((statement) => statement !== undefined));
  }

  private needed(statement: CodeNode): CodeNode | undefined {
    const { kind, parts } = statement;
    if (kind === "jump") return statement;
    if (parts.at(-1)?.kind === "block") {
      const bodies = parts.map((part) => (part.kind === "block" ? this.of(part) : part));
      const acts = (part: CodeNode): boolean =>
        part.kind !== "block"
          ? this.hasEffect(part)
          : kind === "if"
            ? part.parts.length > 0
            : doesMoreThanJump(part);
      if (!bodies.some(acts)) return undefined;
      return withParts(
        statement,
        bodies.map((part) => (part.kind === "block" ? part : this.use(part))),
      );
    }
    if (kind === "assign" && !this.isWanted(parts[0]!) && !this.hasEffect(parts[0]!)) {
      return this.hasEffect(parts[1]!) ? this.use(parts[1]!) : undefined;
    }
    const isKept = kind === "return" || kind === "other" || this.hasEffect(statement);
    return isKept ? this.use(statement) : undefined;
  }

  /** Notes the variables of an expression as used. A function within it is sliced in its turn. */
  private use(code: CodeNode): CodeNode {
    if (code.kind === "block") return this.of(code);
    if (code.kind === "name") this.used.add(code.text);
    return code.parts.length === 0
      ? code
      : withParts(
          code,
          code.parts.map((part) => this.use(part)),
        );
  }

  private hasEffect(expression: CodeNode): boolean {
    return some(expression, ({ kind, parts }) => {
      const first = parts[0]!;
      if (kind !== "call") return kind === "assign" && this.isWanted(first);
      if (first.kind === "member" && first.parts[0]) {
        const [object] = first.parts;
        return (
          !(object.kind === "builtin" && isHarmlessObject(object.text)) &&
          this.isWanted(object, true)
        );
      }
      // A function from elsewhere can reach only what it is handed.
      if (first.kind !== "builtin") return parts.slice(1).some((part) => this.isWanted(part, true));
      const place = argumentWrittenBy(first.text);
      if (place === undefined) return !isHarmless(first.text);
      const written = parts[place + 1];
      return written !== undefined && this.isWanted(written, true);
    });
  }

  /** Whether a write to `target`, or through it, can be seen. */
  private isWanted(target: CodeNode, isThrough = false): boolean {
    const [inner] = target.parts;
    if (target.kind === "name") {
      const mayPoint = isParameter(target) || this.pointers.has(target.text);
      return this.used.has(target.text) || (isThrough && mayPoint);
    }
    if (!inner) return /^(file_handle_array|DISK_FD)$/.test(target.text);
    if (target.kind === "call" || target.kind === "other") return true;
    if (isOperator(target, "+", 2)) return target.parts.some((part) => this.isWanted(part, true));
    return this.isWanted(inner, true);
  }
}

function doesMoreThanJump({ parts }: CodeNode): boolean {
  return parts.some(({ kind, text, parts }) =>
    kind === "if" ? parts.slice(1).some(doesMoreThanJump) : kind !== "jump" && text !== "label",
  );
}

/** A local that is set only once, to a constant or another variable, is replaced by that. */
export function withoutAliases(operation: CodeNode): CodeNode {
  const values = new Map<string, CodeNode | undefined>();
  visit(operation, (code) => {
    const [target, value] = code.parts;
    if (code.kind !== "assign" && !isOperator(code, "&", 1)) return;
    if (target!.kind !== "name" || !isLocal(target!)) return;
    const isPlain =
      code.text === "=" && value!.parts.length === 0 && /^(name|number|builtin)$/.test(value!.kind);
    const isAlias = isPlain && value!.text !== '""' && !values.has(target!.text);
    values.set(target!.text, isAlias ? value : undefined);
  });
  return rewrite(operation, (code) => {
    let value = code;
    // Bounded, since `a = b; b = a` leads in a circle.
    for (let step = 0; step < 8 && value.kind === "name"; step++) {
      value = values.get(value.text) ?? value;
    }
    return value === code ? code : make(value.kind, value.text, code.line);
  });
}
