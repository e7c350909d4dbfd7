import { join, resolve } from "node:path";
import { groupBy } from "../../common/group-by.js";
import { saveFile } from "../../common/save.js";
import { listSome } from "../../common/words.js";
import { gradedWork } from "../../gradebook/graded-work.js";
import { openOutFolder } from "../../gradebook/out-folder.js";
import type { Entry } from "../../intake/submission.js";
import { saveClassReport } from "../../report/html/save.js";
import { SIMILAR_PAGE } from "../../report/html/similar/embedded.js";
import { renderSimilarPage } from "../../report/html/similar-page.js";
import { stringify } from "../../report/json.js";
import { drawSimilarity } from "../../report/terminal/similar.js";
import { compareClass } from "../../similar/compare.js";
import { evidenceFinder } from "../../similar/evidence.js";
import { loadParsers } from "../../similar/parser.js";
import { CLASS_PATHS, readClass } from "../class-argument.js";
import { defineCommand } from "../command.js";
import { findAdjustments, readConfig } from "../config.js";
import { note, print, progressBar } from "../console.js";
import { screen } from "../deliver.js";
import { RUN_FLAGS, TABLE_OR_JSON_FLAG, textFlag } from "../flags.js";
import { readSolution } from "../solution-argument.js";

const REPEATABLE = { type: "string", array: true, nargs: 1 } as const;

export default defineCommand({
  usage: "similar [paths..]",
  summary: "Rank pairs of submissions by the rare code that they share",
  examples: [
    ["download.zip --out results", "Save a page of evidence"],
    ["--against last-year", "Also look for copies of earlier work"],
  ],
  flags: (parser) =>
    parser.positional("paths", CLASS_PATHS).options({
      against: { ...REPEATABLE, describe: "Earlier or public solutions (repeatable)" },
      starter: { ...REPEATABLE, describe: "Code that you gave out (repeatable)" },
      ...TABLE_OR_JSON_FLAG,
      out: textFlag("Folder for similar.html and similar.json"),
      adjustments: textFlag('For its "use" rows [adjustments.csv]'),
      config: RUN_FLAGS.config,
    }),

  async run(flags) {
    const parsers = await loadParsers();
    const config = await readConfig(flags.config);
    const uploads = await readClass(flags.paths, config);
    const against = await openEach(flags.against ?? [], uploads);
    const starters = await Promise.all((flags.starter ?? []).map(readSolution));

    using folder = flags.out === undefined ? undefined : await openOutFolder(flags.out, note);
    const entries = await gradedWork(uploads, {
      path: findAdjustments(flags, config),
      earlier: folder?.earlier,
      note,
    });
    const onProgress = progressBar(entries.length + against.length);
    const compared = await compareClass({ entries, against, starters, onProgress }, parsers);
    const { similarity } = compared;
    for (const [reason, some] of groupBy(similarity.skipped, ({ reason }) => reason)) {
      note(`Left out ${listSome(some.map(({ id }) => id))}: ${reason}.`);
    }
    const json = `${stringify(similarity)}\n`;
    if (flags.format === "json") similarity.notes.forEach(note);
    await print(flags.format === "json" ? json : drawSimilarity(similarity, screen()));
    if (!folder) return 0;

    const { path, earlier } = folder;
    const page = join(path, SIMILAR_PAGE);
    await saveFile(join(path, "similar.json"), json);
    await saveFile(page, renderSimilarPage(similarity, evidenceFinder(compared, parsers, earlier)));
    // The class report is written again, so that it links to the new page.
    if (earlier) await saveClassReport(earlier, path);
    note(`Saved the evidence in ${page}.`);
    return 0;
  },
});

/** Opens each path by itself, since its ids may repeat the class's. A submission that is already there is left out. */
async function openEach(paths: string[], own: Entry[]): Promise<Entry[]> {
  const seen = new Set(own.map(({ source }) => resolve(source)));
  const entries: Entry[] = [];
  for (const path of paths) {
    const fresh = (await readClass([path], {})).filter(({ source }) => !seen.has(resolve(source)));
    for (const { source } of fresh) seen.add(resolve(source));
    entries.push(...fresh);
  }
  return entries;
}
