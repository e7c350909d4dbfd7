import { SetupError } from "../../common/errors.js";
import { plural, shellWord } from "../../common/words.js";
import { exploreSolution } from "../../grader/solution/explore-solution.js";
import { pathsForNew, saveFinding } from "../../grader/solution/save-finding.js";
import { withTooling, withSolution } from "../../grader/solution/unscored.js";
import { SUITE_FOLDERS } from "../../grader/suite/folders.js";
import { stringify } from "../../report/json.js";
import { defuseLogCommands } from "../../report/log-safety.js";
import { drawCoverage, drawDiscovery, drawOverRead } from "../../report/terminal/discoveries.js";
import { coverageOf } from "../../oracle/sweep/coverage.js";
import { DEFAULT_CALLS } from "../../oracle/explore/explore.js";
import { labOf } from "../../oracle/lab.js";
import { outlineOf } from "../../oracle/outline.js";
import { defineCommand } from "../command.js";
import { note, OWN_COMMAND, print } from "../console.js";
import { screen } from "../deliver.js";
import {
  numberFlag,
  RUN_FLAGS,
  SEED_FLAG,
  SUBMISSION,
  SUITE_FLAGS,
  TABLE_OR_JSON_FLAG,
  textFlag,
} from "../flags.js";
import { noteWeakIsolation, setUp } from "../setup.js";
import { readSolution, studentsMistake } from "../solution-argument.js";

export default defineCommand({
  usage: "explore [submission]",
  summary: "Search for a broken rule that no testcase may cover",
  examples: [
    ["", "The solution in this folder"],
    ["12345678.tar.gz --seed 7", "Another search"],
    ["--save write/my-bug", "Keep the finding as a testcase"],
  ],
  flags: (parser) =>
    parser.positional("submission", SUBMISSION).options({
      ...SEED_FLAG,
      calls: numberFlag("calls", `How many random calls to make [${DEFAULT_CALLS}]`, [1, 1e9], {
        whole: true,
      }),
      strict: {
        describe: "Also require the reference's behaviour where the handout is silent",
        type: "boolean",
      },
      save: textFlag("Write the first finding as a testcase of this name"),
      rule: textFlag("With --save, take the finding for this rule"),
      ...TABLE_OR_JSON_FLAG,
      testcases: {
        ...SUITE_FLAGS.testcases,
        describe: "Where --save puts the testcase [./testcases]",
      },
      expected: {
        ...SUITE_FLAGS.expected,
        describe: "Where --save puts its output [./expected_output]",
      },
      ...RUN_FLAGS,
    }),

  async run(flags) {
    const { settings, folders } = await setUp(flags);
    const { seed = 1, calls, strict } = flags;
    const lab = labOf(settings.lab);
    // A finding is never saved into the installed package.
    const into =
      folders.shipped && !flags.testcases
        ? { ...SUITE_FOLDERS, expected: flags.expected ?? SUITE_FOLDERS.expected }
        : folders;
    const paths = flags.save === undefined ? undefined : pathsForNew(flags.save, into);

    const result = await readSolution(flags.submission)
      .then((submission) =>
        withTooling({ ...settings, exploreSeed: seed }, undefined, (tooling) =>
          withSolution(submission, tooling, async (build) => {
            noteWeakIsolation([build]);
            const c = submission.language === "c" ? await tooling.c.get() : undefined;
            const { limits } = settings;
            const outline = outlineOf(submission, build);
            const options = { seed, calls, strict, limits, lab, outline };
            return exploreSolution(submission, build.program, options, c?.toolchain);
          }),
        ),
      )
      .catch(studentsMistake);
    if (!result) return 1;

    const discoveries = result.findings.map(({ discovery }) => discovery);
    const options = [`--seed ${seed}`, calls && `--calls ${calls}`, strict && "--strict"].filter(
      Boolean,
    );
    const replay = `${OWN_COMMAND} explore ${shellWord(flags.submission)} ${options.join(" ")}`;
    const { sweep } = result;
    const searched = `in the sweep and ${plural(result.calls, "random call")} from seed ${seed}`;
    const summary = discoveries.length
      ? `${plural(discoveries.length, "finding")} ${searched}. To see this again:\n  ${replay}`
      : drawCoverage(coverageOf(sweep, lab, { calls: result.calls, seed }), screen());
    const parts = [
      ...discoveries.map((each) => drawDiscovery(each, screen())),
      ...(sweep.warnings ?? []).map((each) => drawOverRead(each, screen())),
      summary,
    ];
    await print(
      flags.format === "json"
        ? `${stringify({ schemaVersion: 1, seed, calls: result.calls, sweep, replay, findings: discoveries })}\n`
        : defuseLogCommands(`${parts.join("\n\n")}\n`),
    );

    if (paths && discoveries.length > 0) {
      const finding = result.findings.find(
        ({ violation }) => (flags.rule ?? violation.rule) === violation.rule,
      );
      if (!finding)
        throw new SetupError(`Nothing was found for ${flags.rule}. Name a rule from the findings.`);
      await saveFinding(finding, paths);
      note(`Saved ${finding.violation.rule} as ${paths.testcase} and ${paths.expected}.`);
      if (into !== folders) {
        note(
          `From now on, testcases takes the shipped suite's place in this folder. To have both, copy in ` +
            `${folders.testcases} and ${folders.expected}.`,
        );
      }
    }
    return discoveries.length > 0 ? 1 : 0;
  },
});
