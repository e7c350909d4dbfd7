// Finds what a solution defines: functions, methods, macros and constants.

import { descendants, field, named, type Parse, type Syntax } from "../parser.js";
import { type CodeNode, type Definition, make } from "./code.js";
import { isFunction } from "./expressions.js";
import { declaredName, FunctionBody } from "./statements.js";
import { isDiskName, isOperation } from "./vocabulary.js";

/** A `const` that holds one of these can still change. */
const STATE = /^(object|array|initializer_list|(new|call)_expression)$/;

export class Definitions {
  /** The first of each name counts, unless it is a stub and a later one is not. */
  readonly byName = new Map<string, Definition>();
  /** Where a stray brace ends a function early, the statements after it are still its own. */
  private latest?: { definition: Definition; lowering: FunctionBody };

  constructor(private readonly parse: Parse) {}

  add(node: Syntax): void {
    const { type } = node;
    if (/^(function_(definition|declaration)|preproc_(function_)?def)$/.test(type)) {
      this.define(node);
    } else if (type === "class_declaration") this.addClass(node);
    else if (type === "method_definition") this.define(node);
    else if (type === "pair" && isFunction(field(node, "value"))) {
      this.define(field(node, "value")!, field(node, "key")!.text);
    } else if (/^(lexical_|variable_)?declaration$/.test(type)) {
      const isConstant = node.children.some(({ text }) => text === "const");
      for (const declarator of named(node)) this.addVariable(declarator, isConstant);
    } else if (/^(im|ex)port_specifier$/.test(type)) this.addAlias(node);
    else if (type === "preproc_if" && field(node, "condition")?.text === "0") {
      named(field(node, "alternative")).forEach((child) => this.add(child));
    } else if (/(?<!export|import)_statement$/.test(type)) {
      const statements = this.latest?.lowering.lower(node) ?? [];
      for (const statement of statements) this.latest!.definition.body.push(statement);
    } else for (const child of node.children) this.add(child);
  }

  private define(node: Syntax, knownAs?: string, isInner = false): void {
    const name = knownAs ?? field(node, "name")?.text ?? declaredName(node);
    if (!name) return;
    const lowering = this.newBody();
    if (node.type.startsWith("preproc")) return this.set(name, this.macro(node, lowering));
    const definition = { ...lowering.definition(node), isInner };
    this.set(name, definition);
    if (!isInner && node.type === "function_definition") this.latest = { definition, lowering };
  }

  private newBody(): FunctionBody {
    return new FunctionBody((inner, name) => this.define(inner, name, true));
  }

  private set(name: string, definition: Definition): void {
    const earlier = this.byName.get(name)?.body.length ?? -1;
    if (isDiskName(name) || earlier > 1 || earlier >= definition.body.length) return;
    this.byName.set(name, definition);
  }

  /** To the parser a macro's body is only text. */
  private macro(node: Syntax, lowering: FunctionBody): Definition {
    const text = field(node, "value")?.text ?? "";
    const [wrapper] = named(this.parse(`int f() { return ${text}\n; }`, node.line).root);
    const isValue =
      wrapper && !descendants(wrapper).some(isSyntaxError) && !/^\s*do\b|;/.test(text);
    const [chosen] = isValue
      ? [wrapper]
      : named(this.parse(`void f() { ${text}\n; }`, node.line).root);
    return {
      parameters: named(field(node, "parameters")).map((each) => each.text),
      locals: lowering.locals,
      body: lowering.lower(field(chosen, "body")),
      isInner: true,
      isConstant: node.type === "preproc_def",
    };
  }

  private addClass(node: Syntax): void {
    for (const member of named(field(node, "body"))) {
      const isConstructor = field(member, "name")?.text === "constructor";
      if (isConstructor) this.define(member, field(node, "name")!.text);
      else this.add(member);
    }
  }

  private addVariable(node: Syntax, isConstant: boolean): void {
    const name = declaredName(field(node, "name") ?? node);
    const value = field(node, "value");
    if (!name || !value) return;
    if (isFunction(value)) return this.define(value, name);
    this.add(value);
    const lowering = this.newBody();
    const code = lowering.value(value);
    const isState = descendants(value).some(({ type }) => STATE.test(type));
    if (isOperation(name) || (isConstant && !isState)) {
      this.set(name, constantDefinition(code, lowering.locals));
    }
  }

  private addAlias(node: Syntax): void {
    const [name, alias] = [field(node, "name"), field(node, "alias")];
    if (name && alias) this.set(alias.text, constantDefinition(make("name", name.text, node.line)));
  }
}

function constantDefinition(value: CodeNode, locals = new Set<string>()): Definition {
  return {
    parameters: [],
    locals,
    body: [make("return", "return", value.line, value)],
    isConstant: true,
  };
}

function isSyntaxError({ type, text }: Syntax): boolean {
  return type === "ERROR" || text === "";
}
