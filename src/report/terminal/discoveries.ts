import { viewDiscovery } from "../../results/failure-view.js";
import type { Discovery } from "../../results/record.js";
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
