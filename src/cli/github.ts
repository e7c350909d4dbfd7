import { messageOf } from "../common/errors.js";
import { annotationsFor } from "../report/ci/annotations.js";
import { renderMarkdown } from "../report/ci/markdown.js";
import { appendStepSummary } from "../report/ci/step-summary.js";
import type { View } from "../report/view.js";
import type { Results } from "../results/record.js";
import { note } from "./console.js";

export function reportToGitHub(results: Results, audience: View["audience"]): void {
  const { GITHUB_WORKSPACE, GITHUB_STEP_SUMMARY } = process.env;
  if (audience === "student") {
    const commands = annotationsFor(results.submissions[0]!, GITHUB_WORKSPACE || ".");
    // The runner reads stderr too, so stdout keeps to its format. `note` would escape these log commands.
    for (const command of commands) process.stderr.write(`${command}\n`);
  }
  if (!GITHUB_STEP_SUMMARY) return;
  try {
    appendStepSummary(GITHUB_STEP_SUMMARY, renderMarkdown(results, { audience }));
  } catch (error) {
    note(`Could not write the step summary (${messageOf(error)}). Check GITHUB_STEP_SUMMARY.`);
  }
}
