import type { Paragraph } from "../../oracle/sweep/coverage.js";
import { viewDiscovery } from "../../results/failure-view.js";
import type { Finding } from "../../results/record.js";
import type { Discovery } from "../../results/record-findings.js";
import { drawSummary } from "./cause.js";
import { type Screen, wrap } from "./style.js";

export function drawDiscovery(discovery: Discovery, screen: Screen): string {
  const { explanation, steps } = discovery;
  const { paint } = screen;
  return [
    paint.bold(paint.red(`✗ ${explanation.rule}`)),
    ...steps.map((step, index) => wrap(step, screen, `${String(index + 1).padStart(5)}. `)),
    ...drawSummary(viewDiscovery(discovery), screen),
  ].join("\n");
}

export function drawOverRead({ message, location }: Finding, screen: Screen): string {
  const place = location ? `${location.file}:${location.line}: ` : "";
  return wrap(`Warning: ${place}${message} No answer was wrong for it.`, screen);
}

export function drawCoverage(paragraphs: Paragraph[], screen: Screen): string {
  return paragraphs
    .flatMap(({ text, items = [] }) => [
      wrap(text, screen),
      ...items.map((item) => wrap(item, screen, "  - ")),
    ])
    .join("\n");
}
