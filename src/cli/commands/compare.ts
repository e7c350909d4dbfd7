import { readRecord } from "../../gradebook/read-record.js";
import { stringify } from "../../report/json.js";
import { defuseLogCommands } from "../../report/log-safety.js";
import { drawChanges } from "../../report/terminal/class-changes.js";
import { compareRecords } from "../../results/changes.js";
import { defineCommand } from "../command.js";
import { print } from "../console.js";
import { screen } from "../deliver.js";
import { TABLE_OR_JSON_FLAG } from "../flags.js";

const RECORD = {
  type: "string",
  demandOption: true,
  describe: "A record, or an --out folder",
} as const;
const CURE = "Name a results.json, or the --out folder that holds one.";

export default defineCommand({
  usage: "compare <old> <new>",
  summary: "Say whose score differs between two records, and why",
  examples: [
    ["results/history/results-001.json results", "What has changed since the first run"],
    ["results again --format json", "For a script"],
  ],
  flags: (parser) =>
    parser.positional("old", RECORD).positional("new", RECORD).options(TABLE_OR_JSON_FLAG),

  async run(flags) {
    const comparison = compareRecords(
      readRecord(flags.old, CURE).record,
      readRecord(flags.new, CURE).record,
    );
    const text =
      flags.format === "json"
        ? stringify({ schemaVersion: 1, ...comparison })
        : defuseLogCommands(drawChanges(comparison, screen()));
    await print(`${text}\n`);
    return comparison.changes.length + comparison.maxScoreChanges.length > 0 ? 1 : 0;
  },
});
