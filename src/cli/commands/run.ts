import { statSync } from "node:fs";
import { SetupError } from "../../common/errors.js";
import { printableBytes } from "../../common/printable.js";
import { saveFile } from "../../common/save.js";
import { listSome } from "../../common/words.js";
import { fromByteString } from "../../core/bytes.js";
import { runEach, withBench } from "../../grader/outputs.js";
import { languageOf, loadSuite, loadTestcaseFile, type Suite } from "../../grader/suite.js";
import type { SuiteFolders } from "../../grader/suite-folders.js";
import { withLocation } from "../../report/terminal/feedback.js";
import { defineCommand } from "../command.js";
import { note, print } from "../console.js";
import { RUN_FLAGS, SUITE_FLAGS, textFlag } from "../flags.js";
import { setUp } from "../setup.js";
import { readSolution, studentsMistake } from "../solution-argument.js";

export default defineCommand({
  usage: "run <testcase> [submission]",
  summary: "Print one testcase's output, and nothing else",
  examples: [
    ["write/overwrite-middle", "On the reference"],
    ["mine.ts . --disk simplefs.img", "On this folder's solution, keeping the disk"],
  ],
  flags: (parser) =>
    parser
      .positional("testcase", {
        type: "string",
        demandOption: true,
        describe: "A file, or a name in the suite",
      })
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
    const { folders, settings } = await setUp(flags);
    const suite = await findTestcase(flags.testcase, folders);
    try {
      const submission =
        flags.submission === undefined ? undefined : await readSolution(flags.submission);
      const [run] = (
        await withBench(settings, suite, (bench) => runEach(suite, bench, submission))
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

async function findTestcase(wanted: string, folders: SuiteFolders): Promise<Suite> {
  const isFile = languageOf(wanted) && statSync(wanted, { throwIfNoEntry: false })?.isFile();
  if (isFile) return loadTestcaseFile(wanted);
  const suite = await loadSuite(folders, [wanted]);
  const exact = suite.testcases.filter(({ name }) => name === wanted);
  const testcases = exact.length > 0 ? exact : suite.testcases;
  if (testcases.length === 1) return { ...suite, testcases };
  throw new SetupError(
    `${wanted} could be ${listSome(testcases.map(({ name }) => name))}. Name one.`,
  );
}
