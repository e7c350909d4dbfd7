// The students whose grade a person should look at.

import type { VNode } from "preact";
import { describeAdjustments, describeMark } from "../../../results/steps.js";
import { fewestErrorsFirst } from "../../../results/summary.js";
import { NOT_GRADED } from "../submission/not-graded.js";
import { FilterButton } from "./charts.js";
import type { StudentRow } from "./overview.js";
import { linkTo } from "./route.js";
import type { Filter, FilterProps } from "./selection.js";

const MOST_SHOWN = 5;

const KINDS: (Filter & { detail: (row: StudentRow) => string | undefined })[] = [
  {
    label: "new files that do not count",
    accepts: (row) => row.hasNewFiles,
    detail: (row) => `handed in after this was decided: ${describeAdjustments(row.adjustments)}`,
  },
  {
    label: "marked on other files",
    accepts: (row) => row.markedHash !== undefined,
    detail: (row) => `the files have changed since this mark: ${describeMark(row.mark!)}`,
  },
  ...Object.entries(NOT_GRADED).map(([notGraded, { label }]) => ({
    label,
    accepts: (row: StudentRow) => row.notGraded === notGraded,
    detail: (row: StudentRow) => row.problem,
  })),
  {
    label: "adjusted",
    accepts: (row) => row.adjustments !== undefined,
    detail: (row) => describeAdjustments(row.adjustments),
  },
  { label: "unmarked", accepts: (row) => row.isUnmarked, detail: (row) => row.name },
];

export function Attention({ rows, ...choice }: FilterProps & { rows: StudentRow[] }): VNode | null {
  const sorted = rows.toSorted(fewestErrorsFirst);
  const kinds = KINDS.map((kind) => ({ kind, members: sorted.filter(kind.accepts) })).filter(
    ({ members }) => members.length > 0,
  );
  if (kinds.length === 0) return null;
  return (
    <section class="card attention">
      <h2>For a person to look at</h2>
      {kinds.map(({ kind, members }) => (
        <div>
          <FilterButton {...choice} own={kind} class="button">
            {kind.label}: {members.length}
          </FilterButton>
          <ul>
            {members.slice(0, MOST_SHOWN).map((row) => (
              <li title={kind.detail(row)}>
                <a href={linkTo(row.id)} aria-label={`Open ${row.id}`}>
                  {row.id}
                </a>{" "}
                <span class="quiet">{kind.detail(row)}</span>
              </li>
            ))}
            {members.length > MOST_SHOWN && (
              <li class="quiet">
                and {members.length - MOST_SHOWN} more: the button lists them all below
              </li>
            )}
          </ul>
        </div>
      ))}
    </section>
  );
}
