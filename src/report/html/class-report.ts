import { gzipSync } from "node:zlib";
import type { Results } from "../../results/record.js";
import { BATCH_SIZE, batchId, OVERVIEW_ID } from "./class/embedded.js";
import { overviewOf } from "./class/overview.js";
import { frame } from "./document.js";

/** The instructor's report, in chunks. `class/embedded.ts` reads back what this embeds. */
export function* renderClassReport(results: Results, similarPage?: string): Iterable<string> {
  const { opening, closing } = frame("class", {
    title: "SimpleFS lab: class report",
    withScript: true,
  });
  yield opening;
  yield "<noscript>This report needs JavaScript. The same scores are in grades.csv.</noscript>\n";
  yield "<main></main>\n";

  // Without "<", no text can end the element or open a comment in it.
  const overview = JSON.stringify({ ...overviewOf(results), similarPage }).replaceAll(
    "<",
    "\\u003c",
  );
  yield `<script type="application/json" id="${OVERVIEW_ID}">${overview}</script>`;

  for (let start = 0; start < results.submissions.length; start += BATCH_SIZE) {
    const batch = JSON.stringify(results.submissions.slice(start, start + BATCH_SIZE));
    const packed = gzipSync(batch).toString("base64");
    yield `\n<script type="application/gzip" id="${batchId(start)}">${packed}</script>`;
  }
  yield closing;
}
