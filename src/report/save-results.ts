import { join } from "node:path";
import { saveFile } from "../common/save.js";
import type { Results } from "../results/record.js";
import { renderCsv } from "./csv.js";
import { savePages } from "./html/save.js";

/** What `--out` writes beside the record. Each file is replaced whole. */
export async function saveViews(results: Results, folder: string): Promise<void> {
  await saveFile(join(folder, "grades.csv"), renderCsv(results));
  await savePages(results, folder);
}
