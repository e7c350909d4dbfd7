// The statements that led to a mistake, each with its source and what happened there.

import { shorten } from "../../common/printable.js";
import { codeAt, type TrailView, withoutRepeat } from "../../results/failure-view.js";
import type { SourceFile } from "../../results/record.js";
import { type Screen, widest, wrap } from "./style.js";

const ARROW = "  ← ";

/** With `isBrief`, each statement takes one row, whatever has to be cut. */
export function drawTrail(
  trail: TrailView[],
  screen: Screen,
  { files, isBrief }: { files?: SourceFile[]; isBrief?: boolean },
): string[] {
  const { paint } = screen;
  // The sentence above the trail has named the file of the line to blame.
  const named = trail.find(({ isBlamed }) => isBlamed)?.file;
  const labels = trail.map(({ file, line }) =>
    file === named ? String(line) : `${shorten(file, 20)}:${line}`,
  );
  const gutter = widest(labels) + 4;
  const room = screen.width - gutter - 3;
  return trail.map((step, at) => {
    const start = `  ${step.isBlamed ? ">" : " "} ${labels[at]!.padStart(gutter - 4)} ${paint.dim("│")} `;
    const code = codeAt(step, files);
    const emphasis = step.isBlamed ? paint.bold : String;
    if (!code) return start + emphasis(isBrief ? shorten(step.what, room) : step.what);
    const what = withoutRepeat(step.what, code);
    if (!what) return start + emphasis(shorten(code, room));
    const spare = room - ARROW.length;
    if (isBrief || code.length + what.length <= spare) {
      const cut = shorten(what, Math.max(spare - code.length, Math.floor(spare / 2)));
      return start + emphasis(shorten(code, spare - cut.length)) + paint.yellow(ARROW + cut);
    }
    const below = wrap(what, screen, " ".repeat(gutter + 3) + ARROW);
    return `${start}${emphasis(shorten(code, room))}\n${paint.yellow(below)}`;
  });
}
