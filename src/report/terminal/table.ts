import { inHundredths } from "../../results/apportion.js";
import type { Results } from "../../results/record.js";
import type { View } from "../view.js";
import { defuseLogCommands } from "../log-safety.js";
import { drawClassSummary, remarkOnManualPoints } from "./class-summary.js";
import { drawClassTable } from "./class-table.js";
import { drawFeedback } from "./feedback.js";

export function* renderTable(
  { submissions }: Results,
  { screen, audience, command }: View,
): Iterable<string> {
  if (audience === "student") {
    for (const submission of submissions) {
      yield defuseLogCommands(drawFeedback(inHundredths(submission), screen, command));
      const byHand = remarkOnManualPoints(submission);
      if (byHand) yield `${byHand}\n`;
    }
    return;
  }
  for (const rows of drawClassTable(submissions, screen)) yield defuseLogCommands(rows);
  yield defuseLogCommands(drawClassSummary(submissions, screen));
}
