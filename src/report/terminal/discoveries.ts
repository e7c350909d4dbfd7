import type { Discovery } from "../../results/record.js";
import { drawExplanation } from "./cause.js";
import { type Screen, wrap } from "./style.js";

export function drawDiscovery({ explanation, steps }: Discovery, screen: Screen): string {
  const { paint } = screen;
  return [
    paint.bold(paint.red(`✗ ${explanation.rule}`)),
    ...steps.map((step, index) => wrap(step, screen, `${String(index + 1).padStart(5)}. `)),
    drawExplanation(explanation, screen),
  ].join("\n");
}
