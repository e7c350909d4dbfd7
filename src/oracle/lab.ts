// The assignment as a value: the handout, with any switches applied.

import { ALL_DIRECT, type FileLayout, maxFileBytes } from "../core/file-layout.js";
import { type Operation, STANDARD_OPERATIONS } from "../core/signatures.js";
import type { LabSettings } from "../results/record.js";
import { type Rule, RULES } from "./rules.js";
import type { Switch } from "./switch.js";
import { indirectBlock } from "./switches/indirectBlock.js";
import { offsetAdvances } from "./switches/offsetAdvances.js";
import { rename } from "./switches/rename.js";
import { shortTransfers } from "./switches/shortTransfers.js";
import { truncate } from "./switches/truncate.js";

/** Each builds on those before it, in the oracle and in the reference alike. */
export const SWITCHES = { truncate, rename, offsetAdvances, shortTransfers, indirectBlock };

export type SwitchName = keyof typeof SWITCHES;
export const SWITCH_NAMES = Object.keys(SWITCHES) as SwitchName[];

export interface Lab {
  names: SwitchName[];
  switches: Switch[];
  operations: Operation[];
  layout: FileLayout;
  rules: Record<string, Rule>;
}

const labs = new Map<string, Lab>();

/** With no settings, the standard lab. */
export function labOf(settings: LabSettings = {}): Lab {
  const names = SWITCH_NAMES.filter((name) =>
    SWITCHES[name].operation
      ? settings.operations?.includes(name)
      : settings[name as keyof LabSettings],
  );
  if (!labs.has(names.join())) labs.set(names.join(), assemble(names));
  return labs.get(names.join())!;
}

/** In the config's form, with every key. */
export function settingsOf(names: readonly SwitchName[]): Required<LabSettings> {
  const flags = SWITCH_NAMES.filter((name) => !SWITCHES[name].operation);
  return {
    ...Object.fromEntries(flags.map((name) => [name, names.includes(name)])),
    operations: names.filter((name) => SWITCHES[name].operation),
  } as Required<LabSettings>;
}

/** One spelling for each lab, and none for the standard one. */
export function canonicalLab(settings?: LabSettings): LabSettings | undefined {
  const { names } = labOf(settings);
  return names.length > 0 ? settingsOf(names) : undefined;
}

function assemble(names: SwitchName[]): Lab {
  const switches = names.map((name) => SWITCHES[name]);
  const layout = switches.findLast((each) => each.layout)?.layout ?? ALL_DIRECT;
  const retired: string[] = switches.flatMap((each) => each.retires ?? []);
  const limit = String(maxFileBytes(layout));
  const rules = [RULES, ...switches.map((each) => each.rules)]
    .flatMap((some) => Object.entries<Rule>(some))
    .filter(([name]) => !retired.includes(name))
    .map(([name, { statement, hint }]): [string, Rule] => [
      name,
      { statement: statement.replace("{limit}", limit), hint },
    ]);
  return {
    names,
    switches,
    operations: [...STANDARD_OPERATIONS, ...switches.flatMap((each) => each.operation?.name ?? [])],
    layout,
    rules: Object.fromEntries(rules),
  };
}
