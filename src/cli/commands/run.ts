import { printableBytes } from "../../common/printable.js";
import { saveFile } from "../../common/save.js";
import { fromByteString } from "../../core/bytes.js";
import { runEach, withTooling } from "../../grader/solution/unscored.js";
import { withLocation } from "../../report/terminal/feedback.js";
import { defineCommand } from "../command.js";
import { note, print } from "../console.js";
import { RUN_FLAGS, SUITE_FLAGS, textFlag } from "../flags.js";
import { setUp } from "../setup.js";
import { readSolution, studentsMistake } from "../solution-argument.js";
import { findTestcase, TESTCASE } from "../testcase-argument.js";

export default defineCommand({
  usage: "run <testcase> [submission]",
  summary: "Print one testcase's output, and nothing else",
  examples: [
    ["write/overwrite-middle", "On the reference"],
    ["mine.ts . --disk simplefs.img", "On this folder's solution, keeping the disk"],
  ],
  flags: (parser) =>
    parser
      .positional("testcase", TESTCASE)
      .positional("submission", {
        type: "string",
        describe: "A file, folder or archive [the reference]",
      })
      .options({
        disk: textFlag("Save the disk image in this file"),
        testcases: SUITE_FLAGS.testcases,
        expected: { ...SUITE_FLAGS.expected, hidden: true },
        ...RUN_FLAGS,
      }),

  async run(flags) {
    const setup = await setUp(flags);
    const { settings } = setup;
    const suite = await findTestcase(flags.testcase, setup);
    try {
      const submission =
        flags.submission === undefined ? undefined : await readSolution(flags.submission);
      const [run] = (
        await withTooling(settings, suite, (tooling) => runEach(suite, tooling, submission))
      ).values();
      const { stdout, image, prints, warnings, problem } = run!;
      await print([fromByteString(stdout)]);
      if (flags.disk !== undefined) await saveFile(flags.disk, image);
      if (prints) note(`The solution printed:\n${printableBytes(prints).trimEnd()}`);
      for (const warning of warnings) note(`Warning: ${warning}.`);
      if (problem) note(withLocation(problem));
      return problem ? 1 : 0;
    } catch (error) {
      return studentsMistake(error) ?? 1;
    }
  },
});
