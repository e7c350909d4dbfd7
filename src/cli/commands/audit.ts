import { audit } from "../../audit/audit.js";
import { fakesOf } from "../../audit/fakes.js";
import { loadLibrary } from "../../audit/library.js";
import { breakagesOf } from "../../audit/broken-operations.js";
import { openAssignment } from "../../grader/class/open-assignment.js";
import { stringify } from "../../report/json.js";
import { drawAudit } from "../../report/terminal/audit.js";
import { labOf } from "../../oracle/lab.js";
import { defineCommand } from "../command.js";
import { note, print, progressBar } from "../console.js";
import { screen } from "../deliver.js";
import { JOBS_FLAG, RUN_FLAGS, SUITE_FLAGS, TABLE_OR_JSON_FLAG } from "../flags.js";
import { announceSuite, setUp } from "../setup.js";

export default defineCommand({
  usage: "audit",
  summary: "Measure a suite against faulty and correct solutions",
  examples: [
    ["", "The suite in this folder, else the shipped one"],
    ["--testcases lab/testcases", "The lab's own C testcases"],
  ],
  flags: (parser) =>
    parser.options({
      ...SUITE_FLAGS,
      ...TABLE_OR_JSON_FLAG,
      lang: {
        describe: "The solutions' language [c if any testcase is C, else ts]",
        choices: ["c", "ts"] as const,
      },
      ...JOBS_FLAG,
      ...RUN_FLAGS,
    }),

  async run(flags) {
    const setup = await setUp(flags);
    const suite = await announceSuite(setup);
    const lab = labOf(setup.settings.lab);
    const subjects = [...new Set(suite.testcases.flatMap(({ about }) => about))];
    const library = loadLibrary(
      flags.lang ?? (suite.cFiles.size > 0 ? "c" : "ts"),
      lab,
      subjects.length > 0 ? [...breakagesOf(subjects), ...fakesOf(subjects)] : [],
    );
    const settings = { ...setup.settings, scoresOnly: true };
    await using open = await openAssignment({ suite, settings, note });
    const onProgress = progressBar(library.length);
    const result = await audit(library, open, { jobs: setup.jobs, onProgress });
    await print(
      flags.format === "json" ? `${stringify(result)}\n` : drawAudit(result, lab, screen()),
    );
    const { survivors, docked, outages, fakes } = result;
    const isFair = [...outages, ...fakes].every(({ fair }) => fair);
    return survivors.length + docked.length === 0 && isFair ? 0 : 1;
  },
});
