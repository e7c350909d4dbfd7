import type { Results } from "../../results/record.js";
import { BATCH_SIZE, batchId, OVERVIEW_ID } from "./class/embedded.js";
import { overviewOf } from "./class/overview.js";
import { embedJson, embedPacked, frame } from "./document.js";

/** The instructor's report, in chunks. `class/embedded.ts` reads back what this embeds. */
export function* renderClassReport(results: Results, similarPage?: string): Iterable<string> {
  const { opening, closing } = frame("class", {
    title: "SimpleFS lab: class report",
    withScript: true,
  });
  yield opening;
  yield "<noscript>This report needs JavaScript. The same scores are in grades.csv.</noscript>\n";
  yield "<main></main>";
  yield embedJson(OVERVIEW_ID, { ...overviewOf(results), similarPage });
  for (let start = 0; start < results.submissions.length; start += BATCH_SIZE) {
    yield embedPacked(batchId(start), results.submissions.slice(start, start + BATCH_SIZE));
  }
  yield closing;
}
