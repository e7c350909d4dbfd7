import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { messageOf } from "../../../common/errors.js";
import type { SubmissionResult } from "../../../results/record.js";
import { Player } from "../disk/player.js";
import { Stepper } from "../path/stepper.js";
import { type Audience, AudienceContext } from "../submission/audience.js";
import { SubmissionView } from "../submission/view.js";
import type { Drafts } from "./drafts.js";
import { readSubmission } from "./embedded.js";
import { Marking } from "./marking.js";
import type { Overview, StudentRow } from "./overview.js";
import { linkTo } from "./route.js";

const INSTRUCTOR: Audience = { isInstructor: true, Player, Stepper };

/** One student in full, with links to their neighbours among `rows`. */
export function Detail(props: {
  overview: Overview;
  row: StudentRow;
  rows: StudentRow[];
  drafts: Drafts;
}): VNode {
  const { overview, row, rows, drafts } = props;
  const [submission, setSubmission] = useState<SubmissionResult>();
  const [failure, setFailure] = useState<string>();
  const root = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    readSubmission(overview.rows.indexOf(row)).then(setSubmission, (error) =>
      setFailure(messageOf(error)),
    );
  }, [overview, row]);
  useLayoutEffect(() => {
    root.current!.querySelector("h1")?.focus();
    scrollTo(0, 0);
  }, [submission]);

  const at = rows.indexOf(row);
  const neighbour = (label: string, other?: StudentRow): VNode | undefined =>
    other && (
      <a class="button" href={linkTo(other.id)} title={other.id}>
        {label}
      </a>
    );
  return (
    <div ref={root}>
      <nav class="toolbar" aria-label="Students">
        <a class="button first" href="#">
          ← Whole class
        </a>
        {neighbour("Previous student", rows[at - 1])}
        {neighbour("Next student", rows[at + 1])}
      </nav>
      {failure && (
        <p class="card notice" role="alert">
          This student could not be unpacked ({failure}). Use a browser from 2023 or later, or write
          the report again.
        </p>
      )}
      {submission && (
        <AudienceContext.Provider value={INSTRUCTOR}>
          <SubmissionView
            run={overview.run}
            submission={submission}
            aside={<Marking submission={submission} drafts={drafts} />}
          />
        </AudienceContext.Provider>
      )}
    </div>
  );
}
