// The statements of one function. Every loop becomes one kind, and declarations become assignments.

import { descendants, field, named, type Syntax } from "../parser.js";
import { block, branch, type CodeNode, type Definition, isJump, make } from "./code.js";
import { isFunction, lowerExpression } from "./expressions.js";

/** The name that a C declarator or a TypeScript parameter declares. */
export function declaredName(node: Syntax | undefined): string | undefined {
  if (!node || node.type === "identifier") return node?.text;
  const inner = field(node, "declarator") ?? field(node, "pattern");
  return declaredName(inner ?? (node.type.endsWith("_declarator") ? named(node)[0] : undefined));
}

export class FunctionBody {
  readonly locals = new Set<string>();

  /** `define` takes a function that is defined inside this one. */
  constructor(private readonly define: (node: Syntax, name?: string) => void) {}

  /** A whole function of either language. */
  definition(node: Syntax): Definition {
    const list = descendants(field(node, "declarator") ?? field(node, "parameters") ?? node).find(
      ({ field }) => field === "parameters" || field === "parameter",
    );
    const declared = list?.field === "parameter" ? [list] : named(list);
    const parameters = declared.map((each) => declaredName(each) ?? "");
    const body = field(node, "body");
    const isValue = body && !/block|statement/.test(body.type);
    return {
      parameters,
      locals: this.locals,
      body: isValue ? [make("return", "return", body.line, this.value(body))] : this.lower(body),
    };
  }

  value(node: Syntax): CodeNode {
    return lowerExpression(node, (inner) => {
      const { parameters, body } = this.definition(inner);
      parameters.forEach((name) => this.locals.add(name));
      return make("other", "=>", inner.line, block(body));
    });
  }

  lower(node: Syntax | undefined): CodeNode[] {
    if (!node?.isNamed) return [];
    const { type, line } = node;
    const part = (name: string): CodeNode[] => this.lower(field(node, name));
    const condition = (): CodeNode => {
      const test = field(node, "condition");
      return test && test.text !== ";" ? this.value(test) : make("number", "1", line);
    };

    switch (type) {
      case "if_statement":
        return [branch(condition(), part("consequence"), part("alternative"))];
      case "while_statement":
      case "do_statement":
      case "for_statement": {
        const start = part("initializer");
        const body = block([...part("body"), ...part("update"), ...part("increment")]);
        const test = condition();
        // `do { } while (0)` only wraps its body.
        if (type === "do_statement" && test.text === "0") return body.parts;
        return [...start, make("loop", "loop", line, test, body)];
      }
      case "for_in_statement": {
        const [item, items] = [field(node, "left")!, field(node, "right")!];
        for (const { text } of descendants(item)) this.locals.add(text);
        const next = make("operator", "of", line, this.value(item), this.value(items));
        return [make("loop", "loop", line, next, block(part("body")))];
      }
      case "switch_statement": {
        const subject = field(node, "condition") ?? field(node, "value")!;
        return [make("other", "switch", line, this.value(subject), block(part("body")))];
      }
      case "case_statement":
      case "switch_case":
      case "switch_default":
      case "labeled_statement":
        return [make("other", "label", line), ...this.sequence(node)];
      case "return_statement":
        return [make("return", "return", line, ...named(node).map((each) => this.value(each)))];
      case "break_statement":
      case "continue_statement":
      case "goto_statement":
      case "throw_statement":
        return [make("jump", type.split("_")[0]!, line)];
      case "declaration":
      case "lexical_declaration":
      case "variable_declaration":
        return named(node).flatMap((each) => this.declare(each));
      case "function_definition":
      case "function_declaration":
      case "preproc_def":
      case "preproc_function_def":
        this.define(node);
        return [];
      case "preproc_if":
        return field(node, "condition")?.text === "0" ? part("alternative") : this.sequence(node);
      case "ERROR":
        // What did not parse may matter, so the variables in it stay in use.
        return node.children
          .flatMap((child) => this.lower(child))
          .map((each) =>
            each.kind === "name" || each.kind === "operator" ? make("other", "", line, each) : each,
          );
      default:
        return /(_statement|_block|_clause|_body|^(comma|sequence)_expression)$|^preproc/.test(type)
          ? this.sequence(node)
          : [this.value(node)];
    }
  }

  /** The node's statements, but for those that nothing can reach. */
  private sequence(node: Syntax): CodeNode[] {
    const reached: CodeNode[] = [];
    for (const statement of node.children.flatMap((child) => this.lower(child))) {
      if (!isJump(reached.at(-1)) || statement.text === "label") reached.push(statement);
    }
    return reached;
  }

  private declare(node: Syntax): CodeNode[] {
    const [target, value] = [field(node, "name") ?? node, field(node, "value")];
    const { line } = node;
    if (target.type.endsWith("_pattern") && value) {
      const source = this.value(value);
      return named(target).flatMap((each) => {
        const name = (field(each, "value") ?? each).text;
        const key = (field(each, "key") ?? each).text;
        return this.assign(name, make("member", key, line, source));
      });
    }
    const name = node.field === "type" ? undefined : declaredName(target);
    if (!name || target.type === "function_declarator") return [];
    if (!isFunction(value)) return this.assign(name, value && this.value(value));
    this.define(value!, name);
    return [];
  }

  private assign(name: string, value: CodeNode | undefined): CodeNode[] {
    this.locals.add(name);
    return value ? [make("assign", "=", value.line, make("name", name, value.line), value)] : [];
  }
}
