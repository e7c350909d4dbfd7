// Every fault in the library shows in the program that `repro` writes, and a correct solution
// passes that same program.

import { execa } from "execa";
import { expect, test } from "vitest";
import { loadLibrary } from "../../src/audit/library.js";
import { withBench, withSolution } from "../../src/grader/outputs.js";
import { DEFAULT_LIMITS } from "../../src/grader/settings.js";
import { loadSuite, readExpected } from "../../src/grader/suite.js";
import { findSuite } from "../../src/grader/suite-folders.js";
import { bodyOf } from "../../src/repro/body.js";
import { cProgram } from "../../src/repro/c-program.js";
import { failingRun } from "../../src/repro/failing-run.js";
import { tsProgram } from "../../src/repro/ts-program.js";
import { COMPILER, CORRECT_C } from "../support/c.js";
import { CORRECT_TS } from "../support/solutions.js";
import { workspace } from "../support/workspace.js";

const settings = { limits: DEFAULT_LIMITS, ignoreWhitespace: false, sandbox: "if-offered" };
const suite = await loadSuite(findSuite({}));
const expected = readExpected(suite);

/** In the fault's own group if it can be, since that is the quickest to find. */
async function firstFailure(program, rule) {
  const isOwn = ({ name }) => +name.startsWith(rule.split(".")[0]);
  for (const testcase of suite.testcases.toSorted((a, b) => isOwn(b) - isOwn(a))) {
    const found = await failingRun({ ...suite, testcases: [testcase] }, program, {
      expected,
      settings,
    });
    if (found.violation) return found;
  }
}

test.for(COMPILER ? ["ts", "c"] : ["ts"])("the library in %s", async (language) => {
  const space = workspace();
  const [write, correct] = language === "c" ? [cProgram, CORRECT_C] : [tsProgram, CORRECT_TS];
  const misses = [];
  await withBench(settings, suite, async (bench) => {
    for (const { name, rule, submission } of loadLibrary(language).filter(({ rule }) => rule)) {
      const { run, violation } = await withSolution(submission, bench, ({ program }) =>
        firstFailure(program, rule),
      );
      const file = `repro.${language}`;
      const project = { file: space.path(file), root: space.dir, submission, sources: [] };
      const { program, commands } = write(bodyOf(run, violation, language), project);
      const passes = async (source) => {
        space.write({ [file]: program, [submission.main]: source });
        const command = `ulimit -t 20; ${commands[0][1].replace("./a.out", "exec ./a.out")}`;
        return !(await execa("sh", ["-c", command], { cwd: space.dir, reject: false })).failed;
      };
      const runsAway = run.fault && run.fault.status !== "crashed";
      if (!runsAway && (await passes(submission.files.get(submission.main)))) misses.push(name);
      if (!(await passes(correct))) misses.push(`${name}, once mended`);
    }
  });
  expect(misses).toEqual([]);
});
