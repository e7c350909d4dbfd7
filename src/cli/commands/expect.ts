import { existsSync, readFileSync } from "node:fs";
import { SetupError } from "../../common/errors.js";
import { printableLine } from "../../common/printable.js";
import { saveFile } from "../../common/save.js";
import { plural } from "../../common/words.js";
import { fromByteString, toByteString } from "../../core/bytes.js";
import { isLenient } from "../../grader/settings.js";
import { outputsOf, withTooling } from "../../grader/solution/unscored.js";
import { matches } from "../../grader/suite/compare.js";
import { needingOutputs } from "../../grader/suite/fit-to-lab.js";
import { expectedPath } from "../../grader/suite/suite.js";
import { defineCommand } from "../command.js";
import { print } from "../console.js";
import { JOBS_FLAG, RUN_FLAGS, SUITE_FLAGS, textFlag } from "../flags.js";
import { announceSuite, setUp } from "../setup.js";
import { readSolution } from "../solution-argument.js";

export default defineCommand({
  usage: "expect",
  summary: "Write the expected outputs from the reference",
  examples: [
    ["", "After adding or changing a testcase"],
    ["--from solution/simplefs-ops.c", "From a solution of your own"],
    ["--check", "In CI: fail if an output is stale"],
  ],
  flags: (parser) =>
    parser.options({
      from: textFlag("Use this solution instead of the reference"),
      check: { describe: "Only compare, and write nothing", type: "boolean" },
      ...SUITE_FLAGS,
      ...RUN_FLAGS,
      jobs: { ...JOBS_FLAG.jobs, hidden: true },
    }),

  async run(flags) {
    const setup = await setUp(flags);
    const { folders, settings } = setup;
    if (!flags.check && !flags.expected && folders.shipped && !existsSync("testcases")) {
      throw new SetupError(
        "There is no folder testcases here. Make one, or name yours in --testcases.",
      );
    }
    const suite = await announceSuite(setup);
    const submission = flags.from === undefined ? undefined : await readSolution(flags.from);
    // Every testcase runs before any file is written, so that a broken one changes nothing.
    const outputs = await withTooling(settings, suite, (tooling) =>
      outputsOf(suite, tooling, submission),
    );

    let stale = 0;
    // For these testcases, grading takes the expected output from the reference, whatever is saved.
    const derived = flags.check && !submission ? needingOutputs(suite) : [];
    for (const [testcase, stdout] of outputs) {
      if (derived.includes(testcase)) continue;
      const path = expectedPath(suite, testcase);
      const saved = existsSync(path) ? toByteString(readFileSync(path)) : undefined;
      if (
        saved !== undefined &&
        matches(stdout, saved, !!flags.check && isLenient(testcase, settings))
      )
        continue;
      stale++;
      if (!flags.check) await saveFile(path, fromByteString(stdout));
      const what = flags.check ? (saved === undefined ? "missing" : "stale") : "wrote";
      await print(`${what} ${printableLine(path)}\n`);
    }
    const verb = flags.check ? "out of date" : "written";
    await print(
      `${plural(outputs.size, "expected output")}: ${stale} ${verb}, ${outputs.size - stale} up to date.\n`,
    );
    return flags.check && stale > 0 ? 1 : 0;
  },
});
