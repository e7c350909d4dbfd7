// Writes a finding as a testcase that any solution which the handout allows will pass.

import { toByteString } from "../../core/bytes.js";
import { argumentsOf, returnsValue } from "../../core/signatures.js";
import { describeCall } from "../../runtime/describe.js";
import type { Call } from "../../runtime/runtime.js";
import type { Found } from "./search.js";

const quote = JSON.stringify;

export function asTestcase({ run, violation, discovery }: Found): string {
  const { rule, statement } = discovery.explanation;
  const calls = [...run.steps.slice(0, violation.index).map((step) => step.call), violation.call];
  /** The variable that holds each handle that the solution gave out. */
  const variables = new Map<number, string>();
  /** The name that each variable was opened with, while it is open. */
  const open = new Map<string, string>();
  let opens = 0;

  const lines = calls.map((call, index): string => {
    const handle = "handle" in call ? (variables.get(call.handle) ?? String(call.handle)) : "";
    if (call.op === "close") open.delete(handle);
    if (call.op !== "open") return statementFor(call, handle);

    const variable = `handle${++opens}`;
    const { result = -1 } = run.steps[index]?.answer ?? {};
    const shouldOpen = index < violation.index ? result >= 0 : violation.expected.result >= 0;
    if (shouldOpen) open.set(variable, call.name);
    if (result >= 0) variables.set(result, variable);
    // Any free handle will do, so its number is not printed.
    return (
      `const ${variable} = fs.open(${quote(call.name)});\n` +
      `  console.log(${quote(`${describeCall(call)}:`)}, ${variable} >= 0 ? "opened" : ${variable});`
    );
  });

  const { names } = violation.before.lab;
  const lab =
    names.length > 0 ? `, lab: { ${names.map((name) => `${name}: true`).join(", ")} }` : "";
  const entries =
    open.size === 0
      ? []
      : [
          `console.log("different handles:", new Set([${[...open.keys()].join(", ")}]).size);`,
          ...[...open].map(
            ([variable, name]) =>
              `console.log("${variable}: offset", fs.handle(${variable})?.offset, "in the right file:", ` +
              `fs.handle(${variable})?.inode_number === fs.inodeOf(${quote(name)}));`,
          ),
        ];
  return [
    `// Found by "simplefs-grader explore --seed ${discovery.seed}". Rule ${rule}.`,
    "",
    'import type { Fs } from "simplefs-grader";',
    "",
    `export const meta = { title: ${quote(statement.replace(/\.$/, ""))}, points: 1${lab} };`,
    "",
    "export default function (fs: Fs): void {",
    ...[...lines, "fs.state();", ...entries].map((line) => `  ${line}`),
    "}",
    "",
  ].join("\n");
}

function statementFor(call: Call, handle: string): string {
  const label = quote(`${describeCall(call).replace(/handle -?\d+/, handle)}:`);
  switch (call.op) {
    case "create":
      return (
        `{\n    const result = fs.create(${quote(call.name)});\n` +
        `    const isRight = result >= 0 && result === fs.inodeOf(${quote(call.name)});\n` +
        `    console.log(${label}, isRight ? "its inode's number" : result);\n  }`
      );
    case "write":
      return `console.log(${label}, fs.write(${handle}, ${literal(call.buffer)}, ${call.nbytes}));`;
    case "read":
      return (
        `{\n    const buf = new Uint8Array(${call.buffer.length}).fill(${call.buffer[0]});\n` +
        `    console.log(${label}, fs.read(${handle}, buf, ${call.nbytes}));\n` +
        "    console.log(JSON.stringify(String.fromCharCode(...buf)));\n  }"
      );
    default: {
      const values = argumentsOf(call).map(([field, value]) =>
        field === "handle" ? handle : quote(value),
      );
      const made = `fs.${call.op}(${values.join(", ")})`;
      return returnsValue(call) ? `console.log(${label}, ${made});` : `${made};`;
    }
  }
}

function literal(bytes: Uint8Array): string {
  const text = toByteString(bytes);
  return /^[ -~]*$/.test(text) ? quote(text) : `Uint8Array.of(${bytes.join(", ")})`;
}
