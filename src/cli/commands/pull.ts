import { mkdirSync } from "node:fs";
import { SetupError } from "../../common/errors.js";
import { plural, shellWord } from "../../common/words.js";
import { lockFolder } from "../../gradebook/lock.js";
import { parseAddress } from "../../lms/moodle/service/address.js";
import { readAssignment } from "../../lms/moodle/service/assignment.js";
import { earlierPull, pull } from "../../lms/moodle/service/pull.js";
import { defineCommand } from "../command.js";
import { note, OWN_COMMAND, progressBar } from "../console.js";
import { connect } from "../sign-in.js";

export default defineCommand({
  usage: "pull <url> <dir>",
  summary: "Fetch a Moodle assignment's submissions into a folder, for grade and similar",
  examples: [
    ['"$ADDRESS" class', "With the token in MOODLE_TOKEN, or else it asks you to sign in"],
  ],
  flags: (parser) =>
    parser
      .positional("url", {
        type: "string",
        demandOption: true,
        describe: "The address of the assignment's page",
      })
      .positional("dir", {
        type: "string",
        demandOption: true,
        describe: "A new folder, or that of an earlier pull",
      }),

  async run({ url, dir }) {
    const address = parseAddress(url);
    // A wrong folder is refused before anyone types a password.
    earlierPull(dir, address);
    const site = await connect(address);
    const assignment = await readAssignment(site);
    const { name, authors, hasGroups } = assignment;
    note(
      `Pulling "${name}", which has ${plural(authors.length, hasGroups ? "group" : "student")}.`,
    );

    mkdirSync(dir, { recursive: true });
    const lock = await lockFolder(dir, (pid) =>
      note(`Waiting for process ${pid}, which is using ${dir}.`),
    );
    const progress = progressBar(authors.length);
    const { held, fetched, notes, problems } = await pull(site, assignment, dir, progress).finally(
      () => {
        progress(authors.length);
        lock.release();
      },
    );
    notes.forEach(note);
    note(
      `${dir} has ${plural(held, "submission")}: ${fetched} fetched, ${held - fetched} unchanged.`,
    );
    if (problems.length > 0) {
      throw new SetupError(
        `Could not fetch ${plural(problems.length, "submission")}, which will get no score:\n` +
          `${problems.join("\n")}\nPull again, or download the work in a browser and name it as ` +
          '"use" in adjustments.csv.',
      );
    }
    if (held > 0) note(`Next: ${OWN_COMMAND} grade ${shellWord(dir)} --out results`);
    return 0;
  },
});
