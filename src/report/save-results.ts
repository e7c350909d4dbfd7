import { join } from "node:path";
import { saveFile } from "../common/save.js";
import type { Results } from "../results/record.js";
import { renderCsv } from "./csv.js";
import { savePages } from "./html/save.js";
import { renderJson } from "./json.js";

/** What `--out` writes. Each file is replaced whole, and no other file is touched. */
export async function saveResults(results: Results, folder: string): Promise<void> {
  await saveFile(join(folder, "results.json"), renderJson(results));
  await saveFile(join(folder, "grades.csv"), renderCsv(results));
  await savePages(results, folder);
}
