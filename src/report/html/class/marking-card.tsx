// Where a marker chooses their share, on the first page of the report.

import type { VNode } from "preact";
import { plural } from "../../../common/words.js";
import type { Marker } from "./marker.js";
import { linkTo } from "./route.js";
import { SaveMarks } from "./save-marks.js";

const MOST_SHARES = 50;

export function MarkingCard({ marker }: { marker: Marker }): VNode | null {
  const { manualPoints, share, shares, students, isDone, choose } = marker;
  if (manualPoints === 0) return null;
  const left = students.filter((row) => !isDone(row));
  const start = left[0] ?? students[0];
  const action =
    left.length === students.length ? "Start" : left.length > 0 ? "Continue" : "Review";
  return (
    <section class="card shares">
      <h2>Marking by hand, out of {manualPoints}</h2>
      <div class="toolbar">
        <Count
          label="Number of markers"
          value={shares}
          most={MOST_SHARES}
          onChange={(count) => choose({ shares: count, share: Math.min(share, count) })}
        />
        <Count
          label="Your share"
          value={share}
          most={shares}
          onChange={(at) => choose({ share: at })}
        />
        {start && (
          <a class="button primary" href={linkTo(start.id, "mark")}>
            {action} marking
          </a>
        )}
        <SaveMarks marker={marker} />
      </div>
      <p class="quiet">
        {start
          ? `Your share has ${plural(students.length, "student")}, from ${students[0]!.id} to ` +
            `${students.at(-1)!.id}, with ${left.length} left to mark.`
          : "This share has no students."}{" "}
        What you type stays in this browser. It counts once your file is in the course's{" "}
        <code>marks</code> folder and the class is graded again.
      </p>
    </section>
  );
}

function Count(props: {
  label: string;
  value: number;
  most: number;
  onChange: (value: number) => void;
}): VNode {
  return (
    <label>
      {props.label}{" "}
      <select
        value={props.value}
        onChange={(event) => props.onChange(Number(event.currentTarget.value))}
      >
        {Array.from({ length: props.most }, (_, at) => (
          <option value={at + 1}>{at + 1}</option>
        ))}
      </select>
    </label>
  );
}

/** What was typed into an earlier release's report, and cannot be a mark. */
export function EarlierAdjustments({ marker }: { marker: Marker }): VNode | null {
  const { adjustments, discardAdjustments } = marker.earlier;
  if (!adjustments) return null;
  const discard = (): void => {
    if (!confirm("Discard these rows?")) return;
    discardAdjustments();
    location.reload();
  };
  return (
    <section class="card notice waiting">
      <h2>Adjustments that you typed into an earlier report</h2>
      <p>Only this browser has them. To make them count, add these rows to adjustments.csv.</p>
      <p class="quiet">
        <code>id,add,percent_off,set,days_late,use,comment</code>
      </p>
      <pre>{adjustments}</pre>
      <button class="button" onClick={discard}>
        Discard them
      </button>
    </section>
  );
}
