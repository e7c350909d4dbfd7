import { createHash } from "node:crypto";
import type { VNode } from "preact";
import { renderToString } from "preact-render-to-string";
import { canonical, runBehind } from "../../results/conditions.js";
import type { Results, SubmissionResult } from "../../results/record.js";
import { forStudent } from "../../results/redact.js";
import type { PlayerProps } from "./disk/player.js";
import { frame } from "./document.js";
import { PathListing } from "./path/listing.js";
import type { StepperProps } from "./path/stepper.js";
import { type Audience, AudienceContext } from "./submission/audience.js";
import { SubmissionView } from "./submission/view.js";

const STUDENT: Audience = {
  isInstructor: false,
  Player: PlayerPlaceholder,
  Stepper: StepperPlaceholder,
};

/** One student's feedback. All of it but the disk pictures can be read where scripts are blocked. */
export function renderStudentPage(
  results: Results,
  submission: SubmissionResult,
  digest = digestOf(results, submission),
): string {
  const visible = forStudent(submission);
  const body = renderToString(
    <main>
      <AudienceContext.Provider value={STUDENT}>
        <SubmissionView run={results} submission={visible} />
      </AudienceContext.Provider>
    </main>,
  );
  const findings = [...visible.tests, ...(visible.discoveries ?? [])];
  const { opening, closing } = frame("student", {
    title: `${visible.id}: SimpleFS lab feedback`,
    withScript: findings.some(({ explanation }) => explanation?.replay),
  });
  return opening + body + closing + digest;
}

/** A page's last line: a digest of all that it is made from, so that a regrade can leave it be. */
export function digestOf(results: Results, submission: SubmissionResult): string {
  const run = { ...runBehind(results, submission), submissions: undefined };
  const shown = { ...forStudent(submission), gradedWith: undefined };
  const inputs = JSON.stringify([results.tool, canonical(run), shown]);
  return `<!-- ${createHash("sha256").update(inputs).digest("hex")} -->\n`;
}

/** The page's script, browser/student.tsx, puts a player in its place. */
function PlayerPlaceholder(props: PlayerProps): VNode {
  return (
    <div data-player={JSON.stringify(props)}>
      <p class="quiet">
        To step through these calls on a picture of the disk, download this page and open it in a
        browser.
      </p>
    </div>
  );
}

/** The script puts a stepper in its place. The path itself needs none to be read. */
function StepperPlaceholder(props: StepperProps): VNode {
  const { path, functions, blamed } = props;
  return (
    <div data-stepper={JSON.stringify(props)}>
      <div class="path path-source">
        <PathListing functions={functions} steps={path.steps} blamed={blamed} />
      </div>
    </div>
  );
}
