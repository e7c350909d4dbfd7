import { join } from "node:path";
import { SetupError } from "../../common/errors.js";
import { plural } from "../../common/words.js";
import type { Assignment } from "../../grader/assignment.js";
import { openAssignment } from "../../grader/class/open-assignment.js";
import { hasReference } from "../../grader/solution/reference.js";
import type { Testcase } from "../../grader/suite/suite.js";
import { gradescopeZip } from "../../kit/gradescope.js";
import type { GradingConfig } from "../../kit/kit-config.js";
import { requireNoOtherTestcases, saveWithoutReplacing } from "../../kit/save.js";
import { publicTestcases, studentKit } from "../../kit/student-kit.js";
import type { Language } from "../../results/record.js";
import { sumPoints } from "../../results/summary.js";
import { defineCommand } from "../command.js";
import { note, print } from "../console.js";
import { RUN_FLAGS, SUITE_FLAGS, textFlag } from "../flags.js";
import { announceSuite, setUp } from "../setup.js";

const ZIP_NAME = "autograder.zip";

export default defineCommand({
  usage: "handout <dir>",
  summary: "Write the students' kit, or an autograder for Gradescope",
  examples: [
    ["lab-kit --lang c", "Starter files, the public testcases and a checker"],
    ["gradescope --gradescope", `Writes gradescope/${ZIP_NAME}, for staff only`],
  ],
  flags: (parser) =>
    parser
      .positional("dir", { type: "string", demandOption: true, describe: "Where to write it" })
      .options({
        lang: { ...textFlag("The language of the starter files"), choices: ["c", "ts"] },
        gradescope: { describe: `Write ${ZIP_NAME}, with the whole suite`, type: "boolean" },
        ...SUITE_FLAGS,
        ...RUN_FLAGS,
      }),

  async run(flags) {
    if (!hasReference()) {
      throw new SetupError(
        "This is the students' copy, which makes no kits. Use the full package.",
      );
    }
    if (!flags.lang && !flags.gradescope) {
      throw new SetupError("Say what to write: --lang c, --lang ts or --gradescope.");
    }
    const setup = await setUp(flags);
    const { settings } = setup;
    const suite = await announceSuite(setup);
    // Opening the suite runs it on the reference, so a broken one never reaches the students.
    await using open = await openAssignment({ suite, settings, note });
    const report = flags.gradescope
      ? await writeAutograder(flags.dir, open.assignment, setup)
      : await writeKit(flags.dir, flags.lang as Language, open.assignment, setup);
    await print(report);
    return 0;
  },
});

async function writeKit(
  folder: string,
  language: Language,
  assignment: Assignment,
  terms: GradingConfig,
): Promise<string> {
  const { suite } = assignment;
  const kit = await studentKit(assignment, language, terms);
  requireNoOtherTestcases(folder, kit);
  await saveWithoutReplacing(folder, kit);
  const given = publicTestcases(suite, language);
  const hidden = suite.testcases.filter((each) => each.hidden);
  const inC = suite.testcases.length - given.length - hidden.length;
  return (
    `Wrote the students' kit in ${folder}, with ${count(given)}.\n` +
    `Kept back as hidden: ${count(hidden)}.\n` +
    (inC > 0 ? `Left out ${plural(inC, "C testcase")}, which TypeScript cannot run.\n` : "")
  );
}

async function writeAutograder(
  folder: string,
  assignment: Assignment,
  terms: GradingConfig,
): Promise<string> {
  const manual = terms.scoring?.manualPoints;
  await saveWithoutReplacing(folder, { [ZIP_NAME]: await gradescopeZip(assignment, terms) });
  return (
    `Wrote ${join(folder, ZIP_NAME)}, with ${count(assignment.suite.testcases)}.\n` +
    "Upload it as the assignment's autograder, and set the autograder's points to match.\n" +
    (manual ? `Add a manually graded question for the other ${plural(manual, "point")}.\n` : "") +
    "It holds the hidden testcases too: keep it from students.\n"
  );
}

function count(testcases: Testcase[]): string {
  const points = sumPoints(testcases.map((each) => each.points));
  return `${plural(testcases.length, "testcase")} (${plural(points, "point")})`;
}
