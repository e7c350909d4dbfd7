import { appendFileSync, statSync } from "node:fs";

/** GitHub drops the whole summary of a step if it is larger. */
const MOST_BYTES = 2 ** 20;
const CUT = "\nThe rest does not fit in a step summary. `--out` saves it all.\n";

/** Adds as many of the Markdown chunks as fit after what the step has written already. */
export function appendStepSummary(path: string, chunks: Iterable<string>): void {
  const used = statSync(path, { throwIfNoEntry: false })?.size ?? 0;
  let text = used > 0 ? "\n" : "";
  let room = MOST_BYTES - used - text.length - CUT.length;
  if (room < 0) return;
  for (const chunk of chunks) {
    room -= Buffer.byteLength(chunk);
    text += room < 0 ? CUT : chunk;
    if (room < 0) break;
  }
  appendFileSync(path, text);
}
