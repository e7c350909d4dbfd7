import { join } from "node:path";
import { saveFile } from "../../common/save.js";
import { type ByteString, fromByteString } from "../../core/bytes.js";
import { gradeEntries } from "../../grader/class/entries.js";
import { openAssignment } from "../../grader/class/open-assignment.js";
import { Grader } from "../../grader/solution/grader.js";
import { loadSuite } from "../../grader/suite/load.js";
import type { Testcase } from "../../grader/suite/suite.js";
import { openSubmission } from "../../intake/index.js";
import { forStudents } from "../../results/redact.js";
import { defineCommand } from "../command.js";
import { note, print } from "../console.js";
import { deliver, requireAllGraded } from "../deliver.js";
import { RUN_FLAGS, SUITE_FLAGS } from "../flags.js";
import { setUp } from "../setup.js";

const OUTPUT_FOLDER = "myoutput";

export default defineCommand({
  usage: "lab <testcases> <expected>",
  summary: "Stand in for the lab's own script, in the student's folder",
  examples: [["testcases expected_output", "Saves each output in myoutput"]],
  flags: (parser) =>
    parser
      .positional("testcases", {
        type: "string",
        demandOption: true,
        describe: "Folder of testcases",
      })
      .positional("expected", {
        type: "string",
        demandOption: true,
        describe: "Folder of expected outputs",
      })
      .options({ filter: SUITE_FLAGS.filter, ...RUN_FLAGS }),

  async run(flags) {
    const { folders, filters, settings } = await setUp({ ...flags, ignoreWhitespace: true });
    const suite = await loadSuite(folders, { filters, lab: settings.lab });
    const entry = await openSubmission(".");
    const outputs = new Map<Testcase, ByteString>();
    await using open = await openAssignment({ suite, settings, note });
    const grading = new Grader(open.assignment, (testcase, run) =>
      outputs.set(testcase, run.stdout),
    );
    const results = await gradeEntries([entry], open, { grading });
    requireAllGraded(results);

    // A testcase that did not run gets an empty file, so that no earlier output stands for it.
    for (const testcase of suite.testcases.filter(({ hidden }) => !hidden)) {
      await saveFile(
        join(OUTPUT_FOLDER, `${testcase.name}.out`),
        fromByteString(outputs.get(testcase) ?? ""),
      );
    }
    await deliver(forStudents(results), {}, "student");
    const counted = results.submissions[0]!.tests.filter((test) => test.status !== "skipped");
    const passed = counted.filter((test) => test.status === "passed").length;
    await print(`\nTest Cases Passed: ${passed}\nTest Cases Total: ${counted.length}\n`);
    return passed > 0 && passed === counted.length ? 0 : 1;
  },
});
