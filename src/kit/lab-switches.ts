// Adapts a kit's stubs, header and types to the lab's switches, and describes those in LAB.md.

import {
  FIELD_TYPES,
  fieldsOf,
  functionName,
  type Operation,
  signatureOf,
} from "../core/signatures.js";
import type { Language } from "../results/record.js";
import type { Lab } from "../oracle/lab.js";
import { exampleTable } from "./lab-example.js";

export const LAB_PAGE = "LAB.md";

const TYPES = {
  c: { name: "char *", bytes: "char *", number: "int " },
  ts: { name: "string", bytes: "Uint8Array", number: "number" },
};

type Added = NonNullable<Lab["switches"][number]["operation"]>;

/** How each starter file takes one more operation, by its name. */
const ADDERS: Record<string, (text: string, added: Added) => string> = {
  "simplefs-ops.c": (text, { name, summary }) =>
    `${text}\n/* ${summary} */\n${declare(name, "c")} {\n  /* TODO */\n${failingReturn(name)}}\n`,
  "simplefs-ops.h": (text, { name }) => `${text.replace("seven ", "")}${declare(name, "c")};\n`,
  "simplefs-ops.ts": (text, { name, summary }) =>
    `${text}\n/** ${summary} */\nexport function ${declare(name, "ts")} {\n  // TODO\n${failingReturn(name)}}\n`,
  "src/core/operations.ts": (text, { name, summary }) =>
    text
      .replace("seven ", "")
      .replace(/\}\n$/, `  /** ${summary} */\n  ${declare(name, "ts")};\n}\n`),
};

/** A file of the standard kit, as this lab needs it. */
export function adaptStarter(path: string, text: string, { switches }: Lab): string {
  const add = ADDERS[path];
  if (!add) return text;
  for (const { rewords = [], operation } of switches) {
    for (const [from, to] of rewords) text = text.replace(from, to);
    if (operation) text = add(text, operation);
  }
  return text;
}

export function adaptIntroduction(text: string, { switches, operations }: Lab): string {
  if (switches.length === 0) return text;
  const notice = `**This lab differs from the handout. Read [${LAB_PAGE}](${LAB_PAGE}) first.**`;
  return `${notice}\n\n${text.replace("seven", String(operations.length))}`;
}

export function labPage(lab: Lab, language: Language): string {
  const sections = lab.switches.map(({ title, description, operation, example, drawing }) => {
    const signature = operation
      ? `\`\`\`${language}\n${declare(operation.name, language)}\n\`\`\`\n\n`
      : "";
    const worked = `### Example\n\n${exampleTable(example(lab), lab)}${drawing ? `\n${drawing}\n` : ""}`;
    return `## ${title}\n\n${signature}${description}\n\n${worked}`;
  });
  return [
    "# How this lab differs\n",
    "Where this page and the handout disagree, this page holds. The rest is as the handout says.\n",
    "Each example starts on a freshly formatted disk. A row shows one call, and how things stand after\n" +
      "it. Sizes and offsets are in bytes, and `h0` and `h1` are the handles that `simplefs_open` returned.\n",
    ...sections,
  ].join("\n");
}

export function declare(op: Operation, language: Language): string {
  const { takes, returns } = signatureOf(op);
  const parameters = fieldsOf(op).map((field) => {
    const type = TYPES[language][FIELD_TYPES[field]];
    const name = takes[field]!;
    return language === "c"
      ? type + name
      : `${name.replace(/_(.)/g, (_, next: string) => next.toUpperCase())}: ${type}`;
  });
  const head = `${functionName(op)}(${parameters.join(", ")})`;
  return language === "c"
    ? `${returns ? "int" : "void"} ${head}`
    : `${head}: ${returns ? "number" : "void"}`;
}

function failingReturn(op: Operation): string {
  return signatureOf(op).returns ? "  return -1;\n" : "";
}
