import { join } from "node:path";
import { SetupError } from "../../common/errors.js";
import { printableLine } from "../../common/printable.js";
import { listSome, plural } from "../../common/words.js";
import type { Assignment } from "../../grader/assignment.js";
import { openAssignment } from "../../grader/class/open-assignment.js";
import { hasReference } from "../../grader/solution/reference.js";
import type { Testcase } from "../../grader/suite/suite.js";
import { gradescopeZip } from "../../kit/gradescope.js";
import type { GradingConfig } from "../../kit/kit-config.js";
import { type Refreshed, saveKit } from "../../kit/refresh.js";
import { saveWithoutReplacing } from "../../kit/save.js";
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
  summary: "Write or refresh the students' kit, or write an autograder for Gradescope",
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
  const refreshed = await saveKit(folder, kit, assignment);
  const given = publicTestcases(suite, language);
  const hidden = suite.testcases.filter((each) => each.hidden);
  const inC = suite.testcases.length - given.length - hidden.length;
  const lines = [
    `${refreshed ? "Refreshed" : "Wrote"} the students' kit in ${folder}, with ${count(given)}.`,
    `Kept back as hidden: ${count(hidden)}.`,
    ...(inC > 0 ? [`Left out ${plural(inC, "C testcase")}, which TypeScript cannot run.`] : []),
    ...kit.leftOut.map(
      ({ name, reason }) => `"make check" cannot run ${name}, so it needs Node.js: it ${reason}.`,
    ),
    ...(refreshed ? describeRefresh(refreshed) : []),
  ];
  return lines.map((line) => `${printableLine(line)}\n`).join("");
}

/** What the kit did to its own files is summed up. Every file of a person's is named. */
function describeRefresh(done: Refreshed): string[] {
  const summed = Object.entries({ Added: done.added, Updated: done.updated, Removed: done.removed })
    .filter(([, paths]) => paths.length > 0)
    .map(([verb, paths]) => `${verb} ${listSome(paths, 4)}.`);
  const named = (heading: string, paths: string[]): string[] =>
    paths.length > 0 ? [heading, ...paths.map((path) => `  ${path}`)] : [];
  return [
    ...(summed.length > 0 ? summed : ["No file needed an update."]),
    ...(done.updated.includes("package.json")
      ? ['To get the new checker, run "npm install" in the kit.']
      : []),
    ...named(
      "These were changed in the kit, and are kept. To get the new version of one, delete it and run this again:",
      done.kept,
    ),
    ...named(
      "These are no part of the kit, and are kept because someone changed or added them:",
      done.extra.filter((path) => !done.hidden.includes(path)),
    ),
    ...named(
      "Warning: these belong to hidden testcases. They are kept because someone changed or added them. Remove them before you hand out the kit:",
      done.hidden,
    ),
    ...named(
      "Warning: these cannot be read as JSON, and may still name the old checker. Delete them and run this again:",
      done.unreadable,
    ),
  ];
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
