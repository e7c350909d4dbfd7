// Whose score changed between two records: for `compare`, and for the end of a regrade.

import { groupBy } from "../../common/group-by.js";
import { printableLine } from "../../common/printable.js";
import { listSome, plural } from "../../common/words.js";
import type { RecordComparison, ScoreChange } from "../../results/changes.js";
import { formatPoints } from "../../results/summary.js";
import { type Screen, wrap } from "./style.js";

/** Lists at most `most` of the students whose score changed. */
export function drawChanges(
  { changes, maxScoreChanges }: RecordComparison,
  screen: Screen,
  most = Infinity,
): string {
  const say = (text: string, first?: string): string => wrap(printableLine(text), screen, first);
  const messages = changes.map(({ reasons }) => reasons.map(({ message }) => message));
  const shared =
    changes.length > 1
      ? messages[0]!.filter((one) => messages.every((own) => own.includes(one)))
      : [];
  const lines = changes.slice(0, most).map((change, at) => {
    const own = messages[at]!.filter((message) => !shared.includes(message)).join("; ");
    return say(`${change.id}: ${describeChange(change)}${own && `, ${own}`}`, "  - ");
  });
  if (changes.length > most) lines.push(`  - and ${changes.length - most} more`);
  if (shared.length > 0) lines.push(say(`For each of them: ${shared.join("; ")}.`));
  const outOf = ({ maxBefore, maxAfter }: ScoreChange): string =>
    `The same score, out of ${formatPoints(maxAfter!)} and not ${formatPoints(maxBefore!)}`;
  for (const [heading, same] of groupBy(maxScoreChanges, outOf)) {
    lines.push(say(`${heading}: ${listSome(same.map(({ id }) => id))}.`));
  }
  const heading = changes.length
    ? `${plural(changes.length, "score")} changed:`
    : "No score changed.";
  return [heading, ...lines].join("\n");
}

function describeChange({ before, after, maxBefore, maxAfter }: ScoreChange): string {
  const isSameMax = maxBefore === maxAfter || before === null || after === null;
  const show = (score: number | null, max: number | null): string =>
    score === null ? "none" : formatPoints(score) + (isSameMax ? "" : `/${formatPoints(max!)}`);
  return `${show(before, maxBefore)} → ${show(after, maxAfter)}`;
}
