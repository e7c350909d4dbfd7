// Every fault in the library shows in the program that `repro` writes, and a correct solution
// passes that same program.

import { execa } from "execa";
import { expect, onTestFinished, test } from "vitest";
import { loadLibrary } from "../../src/audit/library.js";
import { DEFAULT_LIMITS } from "../../src/grader/settings.js";
import { outputsOf, withTooling, withSolution } from "../../src/grader/solution/unscored.js";
import { findSuite } from "../../src/grader/suite/folders.js";
import { loadSuite } from "../../src/grader/suite/load.js";
import { bodyOf } from "../../src/repro/body.js";
import { cProgram } from "../../src/repro/c-program.js";
import { failingRun } from "../../src/repro/failing-run.js";
import { tsProgram } from "../../src/repro/ts-program.js";
import { canonicalLab, labOf, settingsOf, SWITCH_NAMES } from "../../src/oracle/lab.js";
import { COMPILER } from "../support/c.js";
import { sourceOf } from "../support/labs.js";
import { workspace } from "../support/workspace.js";

const CASES = (COMPILER ? ["ts", "c"] : ["ts"]).flatMap((language) => [
  ["the standard lab", language, []],
  ["every switch", language, SWITCH_NAMES],
]);

test.for(CASES)("the faults of %s, in %s", async ([, language, names]) => {
  const settings = {
    limits: DEFAULT_LIMITS,
    sandbox: "if-offered",
    lab: canonicalLab(settingsOf(names)),
  };
  const lab = labOf(settings.lab);
  const suite = await loadSuite(findSuite({}), { lab: settings.lab });
  const faults = loadLibrary(language, lab).filter(({ rule, from }) =>
    settings.lab ? from && rule : rule,
  );
  const space = workspace();
  // The commands have their paths from the working folder.
  const home = process.cwd();
  process.chdir(space.dir);
  onTestFinished(() => process.chdir(home));
  const file = `repro.${language}`;
  const misses = [];

  await withTooling(settings, suite, async (tooling) => {
    const outputs = await outputsOf(suite, tooling);
    const toolchain = language === "c" ? (await tooling.c.get()).toolchain : undefined;
    const firstFailure = async (program, rule) => {
      const isOwn = ({ name }) => +name.startsWith(rule.split(".")[0]);
      for (const testcase of suite.testcases.toSorted((a, b) => isOwn(b) - isOwn(a))) {
        const one = { ...suite, testcases: [testcase] };
        const found = await failingRun(one, program, { output: outputs.get(testcase), settings });
        if (found.violation) return found;
      }
    };
    for (const { name, rule, submission } of faults) {
      const { run, violation } = await withSolution(submission, tooling, ({ program }) =>
        firstFailure(program, rule),
      );
      const project = {
        file: space.path(file),
        root: space.dir,
        submission,
        lab,
        sources: [],
        toolchain,
      };
      const write = language === "c" ? cProgram : tsProgram;
      const { program, commands } = write(bodyOf(run, violation, language, lab), project);
      const passes = async (source) => {
        space.write({ [file]: program, [submission.main]: source });
        const command = `ulimit -t 20; ${commands[0][1]}`;
        return !(await execa("sh", ["-c", command], { cwd: space.dir, reject: false })).failed;
      };
      const runsAway = run.halt && run.halt.status !== "crashed";
      if (!runsAway && (await passes(submission.files.get(submission.main)))) misses.push(name);
      if (!(await passes(sourceOf("plain", language, names)))) misses.push(`${name}, once mended`);
    }
  });
  expect(faults.length).toBeGreaterThan(10);
  expect(misses).toEqual([]);
});
