// Reading a student's code, and giving marks for it.

import type { VNode } from "preact";
import { plural } from "../../../common/words.js";
import type { SourceLocation, SubmissionResult } from "../../../results/record.js";
import { Listing } from "../submission/source.js";
import { asAdjustmentRows, type Draft, type Drafts } from "./drafts.js";

/** Whether the source is unfolded. It is kept here, so that it holds for the next student too. */
let isOpen = true;

/** The whole solution, with each line marked that a failure points at. */
export function Marking({
  submission,
  drafts,
}: {
  submission: SubmissionResult;
  drafts: Drafts;
}): VNode | null {
  const { id, files } = submission;
  if (!files) return null;
  const blamed = locationsIn(submission);
  const draft = drafts.byId.get(id) ?? { add: "", comment: "" };
  const field = (name: keyof Draft): object => ({
    value: draft[name],
    onInput: ({ currentTarget }: Event) =>
      drafts.set(id, { ...draft, [name]: (currentTarget as HTMLInputElement).value }),
  });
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
      <div class="marks">
        <label>
          Marks to add <input type="number" step="any" {...field("add")} />
        </label>
        <label>
          Comment for the student <input type="text" maxLength={2000} {...field("comment")} />
        </label>
        <p class="quiet">
          They count once they are in adjustments.csv. The class's page has the rows.
        </p>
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

export function WaitingMarks({ drafts }: { drafts: Drafts }): VNode | null {
  const { size } = drafts.byId;
  if (size === 0) return null;
  return (
    <section class="card notice waiting">
      <h2>Marks for {plural(size, "student")} that do not count yet</h2>
      <p>
        Add these rows to adjustments.csv, and grade again. Until then only this browser has them.
      </p>
      <p class="quiet">
        <code>id,add,percent_off,set,days_late,use,comment</code>
      </p>
      <textarea
        readOnly
        aria-label="Rows for adjustments.csv"
        rows={Math.min(size + 1, 8)}
        value={asAdjustmentRows(drafts.byId)}
        onFocus={(event) => event.currentTarget.select()}
      />
      <button class="button" onClick={() => confirm("Discard these marks?") && drafts.clear()}>
        Discard them
      </button>
    </section>
  );
}
