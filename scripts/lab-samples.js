// Replays the lab's eight published samples, and requires their outputs byte for byte.
// Usage: node scripts/lab-samples.js FOLDER, where FOLDER has NAME.calls.jsonl and NAME.out.

import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { execa } from "execa";

const inRepository = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const quote = JSON.stringify;
const samples = resolve(process.argv[2] ?? ".");
const names = readdirSync(samples).flatMap((file) => /^(.*)\.calls\.jsonl$/.exec(file)?.[1] ?? []);

/** How each language says the same few things. */
const LANGUAGES = {
  ts: {
    wrap: (body) =>
      `export default function (fs) {\nlet result, buf; const handles = [];\n${body}\n}\n`,
    prefix: "fs.",
    buffer: (length) => `buf = new Uint8Array(${length});`,
    printResult: (label) => `console.log(${quote(label)} + result);`,
    printData: (label) => `console.log(${quote(label)} + new TextDecoder().decode(buf));`,
  },
  c: {
    wrap: (body) =>
      `#include "simplefs-ops.h"\nint main() {\nint result, handles[64]; char buf[512];\nsimplefs_formatDisk();\n${body}\n}\n`,
    prefix: "simplefs_",
    buffer: () => "memset(buf, 0, sizeof buf);",
    printResult: (label) => `printf("%s%d\\n", ${quote(label)}, result);`,
    printData: (label) => `printf("%s%s\\n", ${quote(label)}, buf);`,
  },
};

function toTestcase(calls, { wrap, prefix, buffer, printResult, printData }) {
  const files = [...new Set(calls.map(({ name }) => name))];
  const lines = calls.flatMap(({ call, name, data, nbytes, by, label, dataLabel }) => {
    const handle = `handles[${files.indexOf(name)}]`;
    const statement = {
      create: () => `result = ${prefix}create(${quote(name)});`,
      open: () => `result = ${handle} = ${prefix}open(${quote(name)});`,
      close: () => `${prefix}close(${handle});`,
      delete: () => `${prefix}delete(${quote(name)});`,
      write: () => `result = ${prefix}write(${handle}, ${quote(data)}, ${data.length});`,
      read: () => `${buffer(nbytes)} result = ${prefix}read(${handle}, buf, ${nbytes});`,
      seek: () => `result = ${prefix}seek(${handle}, ${by});`,
      dump: () => `${prefix}dump();`,
    }[call]();
    return [
      statement,
      label ? printResult(label) : [],
      dataLabel ? printData(dataLabel) : [],
    ].flat();
  });
  return wrap(lines.join("\n"));
}

const folder = mkdtempSync(join(tmpdir(), "lab-samples-"));
process.on("exit", () => rmSync(folder, { recursive: true }));
const grader = (...args) =>
  execa(process.execPath, [inRepository("bin/simplefs-grader.js"), ...args], {
    cwd: folder,
    encoding: "latin1",
    stripFinalNewline: false,
    reject: false,
  });

for (const [language, syntax] of Object.entries(LANGUAGES)) {
  mkdirSync(join(folder, language));
  for (const name of names) {
    const lines = readFileSync(join(samples, `${name}.calls.jsonl`), "utf8")
      .trim()
      .split("\n");
    writeFileSync(
      join(folder, language, `${name}.${language}`),
      toTestcase(
        lines.map((line) => JSON.parse(line)),
        syntax,
      ),
    );
  }
}

const inC = inRepository("submissions/example-c-correct.tar.gz");
for (const [title, language, ...solution] of [
  ["TypeScript testcases on the reference", "ts"],
  ["TypeScript testcases on a C solution", "ts", inC],
  ["C testcases on a C solution", "c", inC],
  ["C testcases on the C reference", "c"],
  ["The example with three bugs", "ts", inRepository("submissions/example-typical-bugs")],
]) {
  let matched = 0;
  for (const name of names) {
    const { stdout, stderr, failed } = await grader(
      "run",
      `${language}/${name}.${language}`,
      ...solution,
    );
    if (!failed && stdout === readFileSync(join(samples, `${name}.out`), "latin1")) matched++;
    else console.error(`${name} differs. ${stderr}`);
  }
  console.log(`${title}: ${matched} of ${names.length} match byte for byte`);
  if (matched !== 8) process.exitCode = 1;
}

const audit = JSON.parse(
  (await grader("audit", "--testcases", "c", "--expected", samples, "--format", "json")).stdout,
);
console.log(
  `As a suite: ${audit.survivors.length} of ${audit.faults.length} faults survive, ` +
    `${audit.docked.length} of ${audit.correct.length} correct solutions lose points, ` +
    `${audit.unreachedRules.length} rules are not reached`,
);
