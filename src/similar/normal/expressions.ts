// Expressions of either language, without their brackets, casts and types.

import { field, named, type Syntax } from "../parser.js";
import { type CodeNode, make } from "./code.js";

/** How to lower a function that is written in the middle of an expression. */
export type LowerFunction = (node: Syntax) => CodeNode;

const CONSTANTS: Record<string, string> = { true: "1", false: "0", null: "0", "'\\0'": "0" };
const FUNCTIONS = new Set(["arrow_function", "function_expression"]);

export function isFunction(node: Syntax | undefined): boolean {
  return FUNCTIONS.has(node?.type ?? "");
}

export function lowerExpression(root: Syntax, lowerFunction: LowerFunction): CodeNode {
  function lower(node: Syntax): CodeNode {
    const { type, text, line } = node;
    const part = (name: string): CodeNode => orMissing(field(node, name));
    const orMissing = (child?: Syntax): CodeNode =>
      child ? lower(child) : make("other", "?", line);
    // `===` is `==`.
    const operator = (): string => field(node, "operator")?.text.replace(/(?<=[=!]=)=/, "") ?? "=";

    switch (type) {
      case "identifier":
      case "type_identifier":
      case "shorthand_property_identifier":
      case "shorthand_property_identifier_pattern":
      case "this":
        return make("name", text, line);
      case "number_literal":
      case "number":
        return make("number", String(Number(text.replace(/_|[ul]+$/gi, ""))), line);
      case "true":
      case "false":
      case "null":
        return make("number", CONSTANTS[type]!, line);
      case "char_literal":
        return text in CONSTANTS ? make("number", "0", line) : make("builtin", text, line);
      case "string_literal":
      case "concatenated_string":
      case "string":
      case "template_string":
        return make("builtin", '""', line);
      case "primitive_type":
      case "undefined":
        return make("builtin", text, line);
      case "parenthesized_expression":
      case "non_null_expression":
      case "as_expression":
      case "satisfies_expression":
      case "type_descriptor":
      case "struct_specifier":
        return orMissing(named(node).find((child) => child.type !== "ERROR"));
      case "cast_expression":
      case "compound_literal_expression":
        return part("value");
      case "binary_expression":
        return make("operator", operator(), line, part("left"), part("right"));
      case "unary_expression":
      case "pointer_expression":
        return make("operator", operator(), line, part("argument"));
      case "conditional_expression":
      case "ternary_expression":
        return make(
          "operator",
          "?",
          line,
          ...["condition", "consequence", "alternative"].map(part),
        );
      case "assignment_expression":
      case "augmented_assignment_expression":
        return make("assign", operator(), line, part("left"), part("right"));
      case "update_expression":
        return make(
          "assign",
          `${operator()[0]}=`,
          line,
          part("argument"),
          make("number", "1", line),
        );
      case "field_expression":
        return make("member", field(node, "field")?.text ?? "", line, part("argument"));
      case "member_expression":
        return make("member", field(node, "property")?.text ?? "", line, part("object"));
      case "subscript_expression":
        return make("index", "[", line, orMissing(node.children[0]), part("index"));
      case "call_expression":
      case "new_expression": {
        const callee = orMissing(field(node, "function") ?? field(node, "constructor"));
        const parts = [callee, ...named(field(node, "arguments")).map(lower)];
        return { kind: "call", text: "", line, parts };
      }
      case "field_identifier":
      case "property_identifier":
        return make("member", text, line);
      default:
        if (isFunction(node)) return lowerFunction(node);
        return { kind: "operator", text: type, line, parts: named(node).map(lower) };
    }
  }
  return lower(root);
}
