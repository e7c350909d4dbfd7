import { pairsToShow } from "../../similar/evidence.js";
import type { Evidence, Pair, Similarity } from "../../similar/record.js";
import { embedJson, embedPacked, frame } from "./document.js";
import { evidenceId, type Summary, SUMMARY_ID } from "./similar/embedded.js";

/** The staff's page of evidence, in chunks. */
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
    yield embedPacked(evidenceId(place + 1), evidence);
  }
  yield embedJson(SUMMARY_ID, summary);
  yield closing;
}
