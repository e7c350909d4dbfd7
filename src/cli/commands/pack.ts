import { existsSync } from "node:fs";
import { printableLine } from "../../common/printable.js";
import { saveFile } from "../../common/save.js";
import { tarGz } from "../../kit/files.js";
import { requireRollNumber, sourcesToPack } from "../../kit/pack.js";
import { defuseLogCommands } from "../../report/log-safety.js";
import { defineCommand } from "../command.js";
import { note, OWN_COMMAND, print } from "../console.js";
import { RUN_FLAGS } from "../flags.js";
import { setUp } from "../setup.js";
import { readSolution, studentsMistake } from "../solution-argument.js";

export default defineCommand({
  usage: "pack <roll> [folder]",
  summary: "Check that a solution builds, and write ROLL.tar.gz to hand in",
  examples: [
    ["12345678", "The solution in this folder"],
    ["12345678 my-solution", "The solution in another"],
  ],
  flags: (parser) =>
    parser
      .positional("roll", { type: "string", demandOption: true, describe: "Your roll number" })
      .positional("folder", { type: "string", default: ".", describe: "Where the solution is" })
      .options({ config: RUN_FLAGS.config, sandbox: RUN_FLAGS.sandbox }),

  async run(flags) {
    const { roll } = flags;
    requireRollNumber(roll);
    const { settings } = await setUp(flags);
    const archive = `${roll}.tar.gz`;
    const existed = existsSync(archive);
    const packed = await readSolution(flags.folder)
      .then((submission) => sourcesToPack(submission, flags.folder, settings))
      .catch(studentsMistake);
    if (!packed) {
      note(`Nothing was written.${existed ? ` ${archive} is still the earlier one.` : ""}`);
      return 1;
    }
    for (const warning of packed.warnings) note(`Warning: ${warning}`);
    await saveFile(archive, await tarGz(roll, packed.files, new Date()));
    const listing = Object.keys(packed.files).map((path) => `  ${roll}/${printableLine(path)}\n`);
    await print(
      defuseLogCommands(
        `${existed ? "Replaced" : "Wrote"} ${archive}, which holds:\n${listing.join("")}` +
          `To test it before you hand it in: ${OWN_COMMAND} check ${archive}\n`,
      ),
    );
    return 0;
  },
});
