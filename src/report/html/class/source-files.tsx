// A student's code, beside their failures.

import type { VNode } from "preact";
import type { SourceLocation, SubmissionResult } from "../../../results/record.js";
import { Listing } from "../submission/source.js";

/** Whether the source is unfolded. It is kept here, so that it holds for the next student too. */
let isOpen = true;

/** The whole solution, with each line marked that a failure points at. */
export function SourceFiles({ submission }: { submission: SubmissionResult }): VNode | null {
  const { files } = submission;
  if (!files) return null;
  const blamed = locationsIn(submission);
  return (
    <details
      class="card marking"
      open={isOpen}
      onToggle={(event) => (isOpen = event.currentTarget.open)}
    >
      <summary>Source</summary>
      <div class="files" tabIndex={0} role="group" aria-label="Source files">
        {files.map((file) => (
          <Listing
            file={file}
            marked={blamed.filter((at) => at.file === file.path).map((at) => at.line)}
          />
        ))}
      </div>
    </details>
  );
}

function locationsIn({
  problem,
  tests,
  sanitizer = [],
  discoveries = [],
}: SubmissionResult): SourceLocation[] {
  const findings = [
    problem,
    ...tests.flatMap((test) => [test.problem, test.explanation]),
    ...sanitizer,
    ...discoveries,
  ];
  return findings.flatMap(
    (each) => (each && "location" in each && (each.location as SourceLocation)) || [],
  );
}
