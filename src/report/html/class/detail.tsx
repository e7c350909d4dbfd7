import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { messageOf } from "../../../common/errors.js";
import type { SubmissionResult } from "../../../results/record.js";
import { Player } from "../disk/player.js";
import { Stepper } from "../path/stepper.js";
import { type Audience, AudienceContext } from "../submission/audience.js";
import { SubmissionView } from "../submission/view.js";
import { readSubmission } from "./embedded.js";
import { MarkBox } from "./mark-box.js";
import type { Marker } from "./marker.js";
import type { Overview, StudentRow } from "./overview.js";
import { goTo, linkTo, type View } from "./route.js";
import { SaveMarks } from "./save-marks.js";
import { SourceFiles } from "./source-files.js";

const INSTRUCTOR: Audience = { isInstructor: true, Player, Stepper };

/** The student whom Enter in a box last led to. Their box takes the focus, in either view. */
let wasMovedTo: StudentRow | undefined;

/** One student in full, with links to their neighbours among `rows`. */
export function Detail(props: {
  overview: Overview;
  row: StudentRow;
  rows: StudentRow[];
  view: View;
  marker: Marker;
}): VNode {
  const { overview, row, rows, view, marker } = props;
  const hasBox = row.isMarkable || row.mark !== undefined || marker.drafts.has(row.id);
  const takesFocus = hasBox && (view === "mark" || wasMovedTo === row);
  const [submission, setSubmission] = useState<SubmissionResult>();
  const [failure, setFailure] = useState<string>();
  const root = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    readSubmission(overview.rows.indexOf(row)).then(setSubmission, (error) =>
      setFailure(messageOf(error)),
    );
  }, [overview, row]);
  useLayoutEffect(() => {
    if (!takesFocus) root.current!.querySelector("h1")?.focus();
    scrollTo(0, 0);
  }, [submission]);

  // Typing a mark must not draw the whole source again.
  const body = useMemo(
    () =>
      submission && (
        <AudienceContext.Provider value={INSTRUCTOR}>
          <SubmissionView
            run={overview.run}
            submission={submission}
            aside={<SourceFiles submission={submission} />}
          />
        </AudienceContext.Provider>
      ),
    [overview, submission],
  );

  const at = rows.indexOf(row);
  const neighbour = (label: string, other?: StudentRow): VNode | undefined =>
    other && (
      <a class="button" href={linkTo(other.id, view)} title={other.id}>
        {label}
      </a>
    );
  const move = (by: number): void => {
    const ahead = by > 0 ? rows.slice(at + 1) : rows.slice(0, Math.max(at, 0)).reverse();
    const other = ahead.find(({ isMarkable }) => isMarkable);
    wasMovedTo = other;
    if (other) goTo(other.id, view);
    else if (by > 0) root.current!.querySelector<HTMLElement>(".save button")!.focus();
  };
  return (
    <div ref={root} class={view === "mark" ? "in-share" : undefined}>
      <div class={hasBox ? "card mark-bar" : undefined}>
        <nav class="toolbar" aria-label="Students">
          <a class={hasBox ? "button" : "button first"} href="#">
            ← Whole class
          </a>
          {neighbour("Previous student", rows[at - 1])}
          {neighbour("Next student", rows[at + 1])}
          {view === "mark" && at >= 0 && (
            <span class="progress">
              <b>
                {at + 1} of {rows.length}
              </b>
              , with {rows.filter((each) => !marker.isDone(each)).length} left to mark
            </span>
          )}
          {hasBox && <SaveMarks marker={marker} />}
        </nav>
        {hasBox && <MarkBox row={row} marker={marker} takesFocus={takesFocus} onMove={move} />}
      </div>
      {failure && (
        <p class="card notice" role="alert">
          This student could not be unpacked ({failure}). Use a browser from 2023 or later, or write
          the report again.
        </p>
      )}
      {body}
    </div>
  );
}
