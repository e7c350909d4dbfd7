// The class at a glance. Each bar is a button that narrows the grid to its students.

import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { plural } from "../../../common/words.js";
import { type ClassSummary, topOf } from "../../../results/class-summary.js";
import { SURVIVAL_TITLE } from "../../../results/survival.js";
import { Bar, Totals } from "../widgets.js";
import type { Overview, StudentRow } from "./overview.js";
import { type Filter, type FilterProps, percentOf } from "./selection.js";

export function Figures({ summary }: { summary: ClassSummary }): VNode {
  const { submissions, percent } = summary;
  const [count, what] = topOf(summary);
  const show = (value?: number): string =>
    value === undefined ? "–" : `${Number(value.toFixed(1))}%`;
  const figures = {
    submissions: submissions.toLocaleString("en"),
    mean: show(percent?.mean),
    median: show(percent?.median),
    [what]: count.toLocaleString("en"),
  };
  return <Totals totals={figures} />;
}

export function FilterButton(
  props: FilterProps & { own: Filter; class: string; children: ComponentChildren },
): VNode {
  const isChosen = props.filter?.label === props.own.label;
  return (
    <button
      class={props.class}
      aria-pressed={isChosen}
      onClick={() => props.onFilter(isChosen ? undefined : props.own)}
    >
      {props.children}
    </button>
  );
}

/** Ten bands of ten percent, and one for full marks alone. */
const BANDS = Array.from({ length: 11 }, (_, band) => ({
  tick: band === 10 ? "100" : `${band * 10}+`,
  label: band === 10 ? "full marks" : `${band * 10}% to under ${band * 10 + 10}%`,
  // The nudge keeps 2.1 of 3, which floats make 69.999…%, in the band of 70.
  accepts: (row: StudentRow) => row.hasScore && Math.floor(percentOf(row) / 10 + 1e-9) === band,
}));

export function Distribution({ rows, ...choice }: FilterProps & { rows: StudentRow[] }): VNode {
  const counts = BANDS.map(({ accepts }) => rows.filter(accepts).length);
  const tallest = Math.max(1, ...counts);
  return (
    <section class="card distribution">
      <h2>Scores, in percent</h2>
      <div class="histogram">
        {BANDS.map((band, index) => {
          const count = counts[index]!;
          return (
            <FilterButton {...choice} own={band} class="band">
              <span class={count > 0 ? "count" : "spoken"}>{count}</span>
              <span class="spoken">at</span>
              <span class="column" style={{ "--share": count / tallest }} />
              <small>{band.tick}</small>
              <span class="spoken">percent</span>
            </FilterButton>
          );
        })}
      </div>
      {rows.some(({ hasScore }) => !hasScore) && (
        <p class="footnote">
          Those who have no grade are not in the chart, the mean or the median.
        </p>
      )}
    </section>
  );
}

const TOP_RULES = 5;

const RANKINGS = {
  rules: { title: "Most broken rules", verb: "broke" },
  missed: { title: "Bugs that exploring found and the suite missed", verb: "the suite missed" },
  survival: { title: SURVIVAL_TITLE, verb: "full marks:" },
};

export function Ranking(
  props: FilterProps & { overview: Overview; of: keyof typeof RANKINGS },
): VNode {
  const { overview, of, ...choice } = props;
  const rules = of === "rules" ? overview.summary.rules : overview[of];
  const { title, verb } = RANKINGS[of];
  const [isWhole, setWhole] = useState(false);
  return (
    <section class={`card ranking ${of}`}>
      <h2>{title}</h2>
      {rules.length === 0 && <p class="quiet">No failed testcase names a rule.</p>}
      <ol>
        {(isWhole ? rules : rules.slice(0, TOP_RULES)).map(({ rule, statement, students }) => (
          <li>
            <FilterButton
              {...choice}
              own={{ label: `${verb} ${rule}`, accepts: (row) => row[of].includes(rule) }}
              class="rule"
            >
              <span>
                <code>{rule}</code> {statement}
              </span>
              <Bar value={students} max={overview.rows.length} />
              <b>{plural(students, "student")}</b>
            </FilterButton>
          </li>
        ))}
      </ol>
      {rules.length > TOP_RULES && (
        <button class="button" aria-expanded={isWhole} onClick={() => setWhole(!isWhole)}>
          {isWhole ? "Show fewer" : `Show all ${rules.length}`}
        </button>
      )}
    </section>
  );
}
