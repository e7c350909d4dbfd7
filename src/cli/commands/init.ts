import { SetupError } from "../../common/errors.js";
import { listSome } from "../../common/words.js";
import { hasReference } from "../../grader/solution/reference.js";
import { writeCourseFolder } from "../../kit/course-folder.js";
import { defineCommand } from "../command.js";
import { configJsonSchema } from "../config-schema.js";
import { print } from "../console.js";

export default defineCommand({
  usage: "init <dir>",
  summary: "Write a course folder: a config, a suite to edit, and room for marks and adjustments",
  examples: [
    ["os-lab", "A new course folder"],
    [".", "Add what this folder lacks"],
  ],
  flags: (parser) =>
    parser.positional("dir", { type: "string", demandOption: true, describe: "Where to write it" }),

  async run({ dir }) {
    if (!hasReference()) {
      throw new SetupError("This is the students' copy, which has no suite. Use the full package.");
    }
    const { written, kept } = await writeCourseFolder(dir, configJsonSchema());
    const lines = [
      written.length > 0 && `Wrote in ${dir}: ${listSome(written, 9)}.`,
      kept.length > 0 && `There already, and left alone: ${listSome(kept, 9)}.`,
      "It holds the hidden testcases: keep it from students. In that folder, run:",
      "  simplefs-grader handout lab-kit --lang c",
      "  simplefs-grader grade submissions --out results",
    ];
    await print(`${lines.filter(Boolean).join("\n")}\n`);
    return 0;
  },
});
