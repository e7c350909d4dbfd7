// Which rows of the grid are shown, and in what order.

import { compareNames } from "../../../common/words.js";
import { fewestErrorsFirst } from "../../../results/summary.js";
import { LANGUAGES } from "../../language-names.js";
import { NOT_GRADED } from "../submission/not-graded.js";
import type { StudentRow } from "./overview.js";

/** A part of the class, chosen by a click on a chart. No two have the same label. */
export interface Filter {
  label: string;
  accepts: (row: StudentRow) => boolean;
}

export interface FilterProps {
  filter?: Filter;
  onFilter: (filter?: Filter) => void;
}

export interface Order {
  /** A number is a testcase's column. */
  by: "id" | "score" | number;
  descending: boolean;
}

export function selectRows(
  rows: StudentRow[],
  search: string,
  filter: Filter | undefined,
): StudentRow[] {
  const words = plain(search).split(/\s+/).filter(Boolean);
  return rows.filter((row) => {
    if (filter && !filter.accepts(row)) return false;
    const text = words.length > 0 ? searchableText(row) : "";
    return words.every((word) => text.includes(word));
  });
}

function searchableText(row: StudentRow): string {
  const { id, name, language, notGraded, isLate, adjustments, rules } = row;
  const labels = [language && LANGUAGES[language], notGraded && NOT_GRADED[notGraded].label];
  const states = [
    isLate ? "late" : "",
    adjustments && "adjusted",
    row.isUnmarked ? "unmarked" : "",
  ];
  return plain([id, name, ...labels, ...states, ...rules].join(" "));
}

/** The text without case or accents, for searching. */
function plain(text: string): string {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}

/** Ties keep their order, except that build errors go by their number of errors. */
export function sortRows(rows: StudentRow[], { by, descending }: Order): StudentRow[] {
  const direction = descending ? -1 : 1;
  if (by === "id") return rows.toSorted((a, b) => direction * compareNames(a.id, b.id));
  const keyOf = (row: StudentRow): number => {
    if (by === "score") return row.hasScore ? percentOf(row) : -1;
    return row.notGraded ? Number.MAX_SAFE_INTEGER : Number(row.verdicts[by]);
  };
  return rows.toSorted((a, b) => direction * (keyOf(a) - keyOf(b)) || fewestErrorsFirst(a, b));
}

export function percentOf({ score, maxScore }: StudentRow): number {
  return maxScore > 0 ? Math.min(100, (100 * (score ?? 0)) / maxScore) : 0;
}
