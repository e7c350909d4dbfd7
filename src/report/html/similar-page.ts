import { gzipSync } from "node:zlib";
import { pairsToShow } from "../../similar/evidence.js";
import type { Evidence, Pair, Similarity } from "../../similar/record.js";
import { frame } from "./document.js";
import { evidenceId, type Summary, SUMMARY_ID } from "./similar/embedded.js";

/** The staff's page of evidence, in chunks. `similar/embedded.ts` reads back what this embeds. */
export async function* renderSimilarPage(
  { pairs, ...rest }: Similarity,
  evidenceFor: (pair: Pair) => Promise<Evidence | undefined>,
): AsyncIterable<string> {
  const { opening, closing } = frame("similar", {
    title: "SimpleFS lab: similar solutions",
    withScript: true,
  });
  yield opening;
  yield "<noscript>This page needs JavaScript. The same pairs are in similar.json.</noscript>\n";
  yield "<main></main>";

  const summary: Summary = {
    ...rest,
    flagged: pairs.filter(({ flagged }) => flagged).length,
    pairs: [],
  };
  for (const place of pairsToShow(pairs)) {
    const evidence = await evidenceFor(pairs[place]!);
    if (!evidence) continue;
    summary.pairs.push({ ...pairs[place]!, rank: place + 1 });
    const packed = gzipSync(JSON.stringify(evidence)).toString("base64");
    yield `\n<script type="application/gzip" id="${evidenceId(place + 1)}">${packed}</script>`;
  }
  // Without "<", no text can end the element or open a comment in it.
  const json = JSON.stringify(summary).replaceAll("<", "\\u003c");
  yield `\n<script type="application/json" id="${SUMMARY_ID}">${json}</script>`;
  yield closing;
}
