// A row for each student and a column for each testcase, a page at a time.

import type { ComponentChildren, VNode } from "preact";
import { useMemo } from "preact/hooks";
import { plural } from "../../../common/words.js";
import { describeAdjustments } from "../../../results/steps.js";
import { countErrors, formatPoints, groupOf } from "../../../results/summary.js";
import { moveFocus } from "../arrow-keys.js";
import { NOT_GRADED } from "../submission/not-graded.js";
import { classes, VERDICTS } from "../widgets.js";
import { type TestcaseColumn, type StudentRow, verdictAt } from "./overview.js";
import { linkTo } from "./route.js";
import type { Order } from "./selection.js";

interface GridProps {
  columns: TestcaseColumn[];
  /** `rows` are all the selected students, and `shown` are those on this page. */
  rows: StudentRow[];
  shown: StudentRow[];
  order: Order;
  onOrder: (order: Order) => void;
}

export function Grid({ columns, rows, shown, order, onOrder }: GridProps): VNode {
  const groups = useMemo(() => groupsOf(columns), [columns]);
  const rates = useMemo(() => columns.map((_, at) => failureRate(rows, at)), [columns, rows]);
  const edges = new Set(groups.map(({ start }) => start));
  const heading = (
    by: Order["by"],
    kind: string,
    label: ComponentChildren,
    title?: string,
  ): VNode => {
    const direction = order.descending ? "descending" : "ascending";
    return (
      <th scope="col" class={kind} aria-sort={order.by === by ? direction : undefined}>
        <button
          title={title}
          tabIndex={order.by === by ? 0 : -1}
          onClick={() => onOrder({ by, descending: order.by === by && !order.descending })}
        >
          {label}
        </button>
      </th>
    );
  };
  return (
    <div class="card scroller">
      <table class="grid" aria-label="Verdicts by student and testcase">
        <thead>
          <tr class="group-names">
            <td colSpan={2} />
            {groups.map(({ name, span }) => (
              <th scope="colgroup" colSpan={span} class="edge">
                <span title={name}>{name}</span>
              </th>
            ))}
          </tr>
          <tr onKeyDown={moveFocus}>
            {heading("id", "who", "Student")}
            {heading("score", "points", "Score")}
            {columns.map(({ name, title, hidden }, at) =>
              heading(
                at,
                classes("testcase", hidden && "hidden", edges.has(at) && "edge"),
                name.slice(name.indexOf("/") + 1),
                `${name}: ${title}${hidden ? " (hidden)" : ""}`,
              ),
            )}
          </tr>
          <tr class="rates">
            <th scope="row" colSpan={2}>
              percent not passing
            </th>
            {rates.map((rate, at) => (
              <td class={classes(edges.has(at) && "edge")}>{rate}</td>
            ))}
          </tr>
        </thead>
        <tbody>
          {shown.map((row) => (
            <GridRow key={row.id} row={row} columns={columns} edges={edges} />
          ))}
        </tbody>
      </table>
      {shown.length === 0 && <p class="quiet empty">No student matches.</p>}
    </div>
  );
}

function groupsOf(columns: TestcaseColumn[]): { name: string; start: number; span: number }[] {
  const groups: ReturnType<typeof groupsOf> = [];
  columns.forEach((column, start) => {
    const name = groupOf(column.name);
    if (groups.at(-1)?.name === name) groups.at(-1)!.span++;
    else groups.push({ name, start, span: 1 });
  });
  return groups;
}

/** The percentage who failed a testcase, of those on whom it ran. Undefined if nobody failed. */
function failureRate(rows: StudentRow[], column: number): number | undefined {
  const ran = rows.filter((row) => !row.notGraded && verdictAt(row, column) !== "skipped");
  const failed = ran.filter((row) => verdictAt(row, column) !== "passed");
  if (failed.length === 0) return undefined;
  return Math.max(1, Math.round((100 * failed.length) / ran.length));
}

function GridRow(props: { row: StudentRow; columns: TestcaseColumn[]; edges: Set<number> }): VNode {
  const { row, columns, edges } = props;
  const {
    id,
    name,
    language,
    score,
    maxScore,
    notGraded,
    hasScore,
    isLate,
    adjustments,
    warnings,
  } = row;
  const notes = [
    language,
    isLate && "late",
    adjustments && "adjusted",
    warnings > 0 && plural(warnings, "warning"),
  ];
  return (
    <tr onClick={(event) => isOnCell(event) && location.assign(linkTo(id))}>
      <th scope="row" class="who">
        <div>
          <a href={linkTo(id)} title={id}>
            {id}
          </a>
          <small title={name}>{[name, ...notes].filter(Boolean).join(" · ")}</small>
        </div>
      </th>
      <td class="points" title={adjustments && describeAdjustments(adjustments)}>
        {!hasScore ? (
          "–"
        ) : (
          <>
            <b>{formatPoints(score ?? 0)}</b>
            <small>/{formatPoints(maxScore)}</small>
          </>
        )}
      </td>
      {notGraded ? (
        <td class="edge not-graded" colSpan={columns.length}>
          <b>{NOT_GRADED[notGraded].label}</b> {NOT_GRADED[notGraded].heading}.
          {row.errors !== undefined && ` ${countErrors(row.errors)}.`}
        </td>
      ) : (
        columns.map((column, at) => {
          const verdict = verdictAt(row, at);
          const { sign, word } = VERDICTS[verdict];
          return (
            <td
              class={classes("cell", verdict, edges.has(at) && "edge")}
              aria-label={word}
              title={`${column.title}: ${word}`}
            >
              {sign}
            </td>
          );
        })
      )}
    </tr>
  );
}

/** A click on the link itself is the browser's, which may open it in another tab. */
function isOnCell({ target }: MouseEvent): boolean {
  return (target as Element).closest("td") !== null;
}
