import type { Audit } from "../../audit/audit.js";
import { MOST_KEPT_BY_FAKE } from "../../audit/fakes.js";
import {
  LEAST_KEPT_BY_OTHERS,
  MOST_KEPT_BY_OWN,
  type BreakageScore,
} from "../../audit/broken-operations.js";
import { listSome, plural } from "../../common/words.js";
import type { Lab } from "../../oracle/lab.js";
import { drawList } from "./feedback.js";
import { formatPoints } from "../../results/summary.js";
import { drawRows, type Screen, widest, wrap } from "./style.js";

export function drawAudit(audit: Audit, { rules }: Lab, screen: Screen): string {
  const { faults, correct, survivors, docked, unreachedRules, maxScore } = audit;
  const { paint, width } = screen;
  const columns = [
    { width: widest(faults.map(({ name }) => name)) },
    { width: widest(faults.map(({ rule }) => rule)) },
    { width: widest(["cost", formatPoints(maxScore)]), right: true },
  ];
  const rest = {
    width: Math.max(
      9,
      columns.reduce((left, column) => left - column.width - 1, width),
    ),
  };
  const rows = faults.map(({ name, rule, cost, failedTests }) => [
    name,
    rule,
    formatPoints(cost),
    cost === 0 ? paint.red("survives") : paint.dim(firstAndCount(failedTests)),
  ]);
  const parts = [
    drawRows([...columns, rest], [["fault", "rule", "cost", "caught by"].map(paint.bold), ...rows]),
  ];

  if (docked.length > 0) {
    const losses = correct
      .filter(({ cost }) => cost > 0)
      .map(
        ({ name, cost, failedTests }) =>
          `${name} loses ${formatPoints(cost)}, in ${listSome(failedTests)}`,
      );
    parts.push(drawList("Correct solutions that lose points", losses, screen));
  }
  if (unreachedRules.length > 0) {
    const listed = unreachedRules.map((rule) => `${rule}: ${rules[rule]!.statement}`);
    parts.push(drawList("Rules that no testcase reaches", listed, screen));
  }
  if (audit.outages.length > 0)
    parts.push(drawBreakages([...audit.outages, ...audit.fakes], screen));
  const verdict =
    `${survivors.length} of ${plural(faults.length, "fault")} survive, ` +
    `${docked.length} of ${plural(correct.length, "correct solution")} lose points, and ` +
    `${plural(unreachedRules.length, "rule is", "rules are")} not reached.`;
  return `${[...parts, paint.bold(wrap(verdict, screen))].join("\n\n")}\n`;
}

function drawBreakages(outages: BreakageScore[], screen: Screen): string {
  const { paint } = screen;
  const heading = ["broken or faked", "own points kept", "others' kept", ""];
  const rows = outages.map(({ name, own, others, fair }) => [
    name,
    `${formatPoints(own)}%`,
    `${formatPoints(others)}%`,
    fair ? "" : paint.red("unfair"),
  ]);
  const columns = heading.map((title, index) => ({
    width: widest([title, "unfair", ...(index === 0 ? outages.map(({ name }) => name) : [])]),
    right: index > 0,
  }));
  const bounds =
    `A broken or faked operation may keep ${MOST_KEPT_BY_OWN}% of its points, and must leave every other ` +
    `${LEAST_KEPT_BY_OTHERS}%. The starter must earn nothing, and a solution that is all fake ${MOST_KEPT_BY_FAKE}% at most.`;
  return `${drawRows(columns, [heading.map(paint.bold), ...rows])}\n${wrap(bounds, screen)}`;
}

/** Such as "write/size +3". */
function firstAndCount([first = "", ...others]: string[]): string {
  return others.length > 0 ? `${first} +${others.length}` : first;
}
