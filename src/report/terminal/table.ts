import type { Results } from "../../results/record.js";
import type { View } from "../view.js";
import { defuseLogCommands } from "../log-safety.js";
import { drawClassSummary } from "./class-summary.js";
import { drawClassTable } from "./class-table.js";
import { drawFeedback } from "./feedback.js";

export function* renderTable(
  { submissions }: Results,
  { screen, audience, command }: View,
): Iterable<string> {
  if (audience === "student") {
    for (const submission of submissions) {
      yield defuseLogCommands(drawFeedback(submission, screen, command));
    }
    return;
  }
  for (const rows of drawClassTable(submissions, screen)) yield defuseLogCommands(rows);
  yield defuseLogCommands(drawClassSummary(submissions, screen));
}
