// The rules that a kit's calls can break, as the C tables in which kit/c/check.h looks them up.

import { STATE_SIZE } from "../../core/machine-state.js";
import { blame } from "../../oracle/blame.js";
import type { Lab } from "../../oracle/lab.js";
import { textLiteral } from "../../repro/code.js";
import type { Aspect, PlannedCall } from "./plan.js";

/** In the order of `enum aspect` in kit/c/check.h. */
const ASPECTS: Aspect[] = [
  "refusal",
  "result",
  "data",
  "beyond",
  "files",
  "size",
  "layout",
  "own-handle",
  "other-handle",
];

/** With these, an open that is refused after twenty others is put down to close. */
const NO_HANDLE_FREED = new Uint8Array(STATE_SIZE);

const constantFor = (name: string): string => name.toUpperCase().replace(/\W/g, "_");

/** A situation says which mistakes in a call fail the testcase, and which rule each one breaks. */
export class RuleTable {
  /** The name of each situation, by its row of the table. */
  private readonly situations = new Map<string, string>();
  private readonly counts = new Map<string, number>();

  constructor(private readonly lab: Lab) {}

  situationOf({ call, before, expected }: PlannedCall, judged: Aspect[]): string {
    const rules = ASPECTS.map((aspect) => {
      const { rule } = blame(before, NO_HANDLE_FREED, call, expected, aspect);
      // A switch retires a rule only where one of its own covers all that can go wrong in practice.
      return `RULE_${constantFor(rule in this.lab.rules ? rule : this.chiefRuleOf(call.op))}`;
    });
    const mask = judged.map((aspect) => `1 << ${constantFor(aspect)}`).join(" | ") || "0";
    const row = `{"${call.op}", ${mask}, {${rules.join(", ")}}}`;
    if (!this.situations.has(row)) {
      const count = (this.counts.get(call.op) ?? 0) + 1;
      this.counts.set(call.op, count);
      this.situations.set(row, `${constantFor(call.op)}_${count}`);
    }
    return this.situations.get(row)!;
  }

  /** The tables, with every situation that has been asked for. */
  toC(): string {
    const rules = Object.entries(this.lab.rules).map(
      ([name, { statement }]) =>
        `#define RULE_${constantFor(name)} ${textLiteral(`${name}: ${statement}`, "c")}`,
    );
    const situations = [...this.situations].map(
      ([row, name]) => `static const struct situation ${name} = ${row};`,
    );
    return [...rules, "", ...situations].join("\n");
  }

  private chiefRuleOf(op: string): string {
    return Object.keys(this.lab.rules).find((name) => name.startsWith(`${op}.`))!;
  }
}
