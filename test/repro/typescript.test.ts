import { readFileSync, symlinkSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { execa } from "execa";
import { beforeAll, describe, expect, test } from "vitest";
import { compileInPlace } from "../../src/repro/runtime/compile.js";
import { install, OWN_SUITE } from "../kit/support.js";
import { CORRECT_TS, inject, lineOf } from "../support/solutions.js";
import { workspace } from "../support/workspace.js";
import { paste, wrongLines } from "./support.js";

const FILES = {
  "simplefs-ops.ts": inject(
    CORRECT_TS,
    "close",
    "  file_handle_array[1].offset += nudge(1);",
  ).replace(/^/, 'import { nudge } from "./lib/nudge.js";\n'),
  "lib/nudge.ts":
    "interface Unused {\n  a: 1;\n}\n\nexport const nudge = (by: number) => {\n  return by;\n};\n",
  "two.ts": `export default (fs) => {
    fs.create("a");
    fs.open("a");
    fs.open("a");
    fs.close(0);
    fs.delete("never reached");
  };`,
};

/** Loaded before the program: an inspector session that sets a breakpoint, and says where it stops. */
const inspecting = (file, line) => `
  const session = new (require("node:inspector").Session)();
  session.connect();
  session.post("Debugger.enable");
  session.post("Debugger.setBreakpointByUrl", { url: "${pathToFileURL(file)}", lineNumber: ${line - 1} });
  session.on("Debugger.paused", ({ params: { callFrames: [frame], hitBreakpoints } }) => {
    if (!hitBreakpoints.length) return console.log("paused before the failing call");
    const { callFrameId, functionName, location } = frame;
    session.post("Debugger.evaluateOnCallFrame", { callFrameId, expression: "arguments[0]" }, (_, { result }) =>
      console.log("paused in", functionName, "at", location.lineNumber + 1, "with", result.value));
  });`;

describe.each(["a kit", "the full package"])("repro in TypeScript, with %s", (where) => {
  const space = workspace();
  let grader = (...args) => space.run(args);
  let written;
  beforeAll(async () => {
    if (where === "a kit") {
      await space.run(["handout", ".", "--lang", "ts"]);
      grader = await install(space.dir);
    }
    space.write(FILES);
    written = await grader("repro", "two.ts", "--to", "repro.ts");
  });

  test("shows a mistake in another handle, and stops at that call", async () => {
    const run = await paste(space, written, "Run it");
    expect(wrongLines(run)).toEqual(["the offset of handle 1: expected 0, got 1"]);
    expect(run.stderr).toBe("");
    expect(space.read("repro.ts")).not.toContain("never reached");
  });

  test("the inspector stops at a line of the source as it is now", async () => {
    const source = `// An edit since repro ran.\n\n${FILES["simplefs-ops.ts"]}`;
    const line = lineOf(source, "nudge(1)");
    space.write({
      "simplefs-ops.ts": source,
      ".inspect.cjs": inspecting(space.path("simplefs-ops.ts"), line),
    });
    const { stdout } = await paste(space, written, "Run it", (command) =>
      command.replace("node", "node --require ./.inspect.cjs"),
    );
    expect(stdout).toContain(
      `paused before the failing call\npaused in simplefs_close at ${line} with 0\n`,
    );
  });

  test("check does not see the file", async () => {
    const { stdout } = await grader("check", "--filter", "create/new-files", "--format", "json");
    const [{ files, warnings, tests }] = JSON.parse(stdout).submissions;
    expect(files.map(({ path }) => path)).not.toContain("repro.ts");
    expect([warnings, tests[0].status]).toEqual([[], "passed"]);
  });
});

test("as .mjs it needs no flag, and a stack trace names the student's line", async () => {
  const source = inject(CORRECT_TS, "open", '  throw new Error("not yet");');
  const space = workspace({ "s/simplefs-ops.ts": source });
  await space.run(["repro", "open/right-file", "s", "--to", "r.mjs"]);
  const run = await execa(process.execPath, [space.path("r.mjs")], { reject: false });
  expect(run.stdout).toMatch(/^Call \d+, open\(.*, which should return 0:$/m);
  expect(run.stderr).toContain(`s/simplefs-ops.ts:${lineOf(source, "not yet")}:`);
});

test("every statement keeps its line, and its meaning", () => {
  const source = [
    "enum Kind {",
    "  A,",
    "  B,",
    "}",
    "type T = {",
    "  a: 1;",
    "};",
    "function f(n: number): string {",
    "  n",
    "    = n + 1;",
    "  return (",
    "    `a",
    "${",
    "n++}`",
    "  );",
    "}",
    "const g = (",
    "  a: number,",
    ") => a;",
    "module.exports = [f(1), g(Kind.B), 'last'];",
  ];
  const space = workspace({ "a.ts": source.join("\n") });
  const compiled = compileInPlace(space.path("a.ts"), "cjs");
  const module = {};
  new Function("module", compiled)(module);
  expect(module.exports).toEqual(["a\n2", 1, "last"]);
  for (const text of ["function f", "return", "module.exports"]) {
    expect(lineOf(compiled.replace(/return [^`]/, ""), text)).toBe(lineOf(source.join("\n"), text));
  }
});

describe("repro refuses", () => {
  const space = workspace({ ...OWN_SUITE, "simplefs-ops.ts": CORRECT_TS, "mine.ts": "// mine\n" });
  const repro = (...args) => space.run(["repro", ...args]);

  test("to overwrite a file that it did not write, or that was edited since", async () => {
    expect((await repro("create/one")).exitCode).toBe(0);
    expect((await repro("create/one")).exitCode).toBe(0);
    space.write({ "edited.ts": `${space.read("repro.ts")}// My note.\n` });
    symlinkSync("repro.ts", space.path("link.ts"));
    for (const name of ["mine.ts", "simplefs-ops.ts", "edited.ts", "link.ts"]) {
      const before = space.read(name);
      const { exitCode, stderr } = await repro("create/one", "--to", name);
      expect([exitCode, space.read(name)]).toEqual([2, before]);
      expect(stderr).toContain("left as it is");
    }
  });

  test("a name in the other language", async () => {
    const { exitCode, stderr } = await repro("create/one", "--to", "repro.c");
    expect([exitCode, stderr]).toEqual([2, expect.stringContaining("--to repro.ts")]);
  });

  test("a hidden testcase, by name or by file, but to an instructor", async () => {
    for (const name of ["open/private", "testcases/open/private.ts"]) {
      const { exitCode, stdout, stderr } = await repro(name, "--to", "hidden.ts");
      expect(exitCode).toBe(2);
      expect(stdout + stderr).not.toContain("sEcrEt");
    }
    expect(() => readFileSync(space.path("hidden.ts"))).toThrow();
    await repro("open/private", "--to", "hidden.ts", "--show-hidden");
    expect(space.read("hidden.ts")).toContain("sEcrEt");
  });
});
