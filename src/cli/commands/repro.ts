import { dirname } from "node:path";
import { SetupError } from "../../common/errors.js";
import { printable, printableLine } from "../../common/printable.js";
import { withReproMark } from "../../common/repro-mark.js";
import { saveFile } from "../../common/save.js";
import { plural } from "../../common/words.js";
import { withTooling, withSolution } from "../../grader/solution/unscored.js";
import type { Suite } from "../../grader/suite/suite.js";
import { makeScreen, wrap } from "../../report/terminal/style.js";
import { bodyOf } from "../../repro/body.js";
import { cProgram } from "../../repro/c-program.js";
import { expectedOutput, failingRun } from "../../repro/failing-run.js";
import { requireWritable, rootOf } from "../../repro/project.js";
import { tsProgram } from "../../repro/ts-program.js";
import { explain } from "../../oracle/explain.js";
import { labOf } from "../../oracle/lab.js";
import { defineCommand } from "../command.js";
import { note, print } from "../console.js";
import { screen } from "../deliver.js";
import { RUN_FLAGS, SUBMISSION, SUITE_FLAGS, textFlag } from "../flags.js";
import { setUp } from "../setup.js";
import { readSolution, studentsMistake } from "../solution-argument.js";
import { findTestcase, TESTCASE } from "../testcase-argument.js";

export default defineCommand({
  usage: "repro <testcase> [submission]",
  summary: "Write a testcase's calls as a program to debug",
  examples: [
    ["write/append --to repro.c", "For gdb"],
    ["write/append --to repro.ts", "For Node's inspector"],
  ],
  flags: (parser) =>
    parser
      .positional("testcase", TESTCASE)
      .positional("submission", SUBMISSION)
      .options({
        to: textFlag("The file to write [repro.c or repro.ts]"),
        "show-hidden": { describe: "Allow a hidden testcase, for an instructor", type: "boolean" },
        testcases: SUITE_FLAGS.testcases,
        expected: SUITE_FLAGS.expected,
        ...RUN_FLAGS,
      }),

  async run(flags) {
    const setup = await setUp(flags);
    const { settings } = setup;
    const suite = await findTestcase(flags.testcase, setup);
    const { name, title } = requireOpen(suite, flags.showHidden);
    try {
      const submission = await readSolution(flags.submission);
      const { language } = submission;
      const file = flags.to ?? `repro.${language}`;
      requireWritable(file, language);
      const { run, violation, sources, toolchain } = await withTooling(
        settings,
        suite,
        async (tooling) => {
          const output = await expectedOutput(suite, tooling);
          return withSolution(submission, tooling, async ({ program, sources }) => ({
            ...(await failingRun(suite, program, { output, settings })),
            sources,
            toolchain: language === "c" ? (await tooling.c.get()).toolchain : undefined,
          }));
        },
      );
      if (run.problem && !violation) note(`It did not finish: ${run.problem.message}`);

      const root = rootOf(submission, flags.submission);
      const failing = violation?.call.op;
      const lab = labOf(settings.lab);
      const project = {
        file,
        root: root ?? dirname(file),
        submission,
        lab,
        sources,
        failing,
        toolchain,
      };
      const write = language === "c" ? cProgram : tsProgram;
      const { program, commands } = write(bodyOf(run, violation, language, lab), project);
      const outcome = violation
        ? `It ends with ${explain(violation).message}`
        : `None of its ${plural(run.steps.length, "call")} broke a rule.`;
      const about = [title === name ? name : `${name}: ${title}`, outcome];
      await saveFile(file, withReproMark(about.map(asComment).join("") + program));

      const unpack = root ? "" : ` First put the solution beside it, as ${submission.main}.`;
      const lines = [
        wrap(`Wrote ${file}. ${outcome}${unpack}`, screen()),
        ...commands.map(([purpose, command]) => `\n${purpose}\n  ${command}`),
      ];
      await print([`${printable(lines.join("\n"))}\n`]);
      return 0;
    } catch (error) {
      return studentsMistake(error) ?? 1;
    }
  },
});

function requireOpen({ testcases }: Suite, showHidden = false): Suite["testcases"][number] {
  const testcase = testcases[0]!;
  if (testcase.hidden && !showHidden) {
    throw new SetupError(
      `${testcase.name} is hidden, and so are its calls. Name a public testcase, or search for ` +
        'the mistake with "simplefs-grader explore".',
    );
  }
  if (testcase.language === "c") {
    throw new SetupError(
      `${testcase.file} is a C program already. Build it with "gcc -g", beside simplefs-ops.c ` +
        "and simplefs-disk.c, and debug that.",
    );
  }
  return testcase;
}

/** In C, a backslash at the end of a comment would take in the next line. */
function asComment(text: string): string {
  const lines = wrap(printableLine(text), makeScreen(96, false)).split("\n");
  return lines.map((line) => `// ${line.replace(/(\\|\?\?\/) *$/, "$1.")}\n`).join("");
}
