// The cells of marks and adjustments, as people type them and as spreadsheets save them.

import { groupBy } from "../common/group-by.js";
import { nearest } from "../common/nearest.js";
import { printableLine } from "../common/printable.js";
import { bareId, parseNumber } from "../lms/sheet.js";
import { foldCase, quoted, tidy } from "../lms/table.js";
import { LONGEST_COMMENT } from "../results/marks.js";
import type { Spelling } from "./no-upload.js";

/** What is wrong with a row. The message is printed after the row's line number. */
export class BadRow extends Error {}

/** Returns a function that gives the id which a cell means. */
export function idReader(spellings: Spelling[], allowsOthers = false): (cell: string) => string {
  const exact = groupBy(spellings, ([written]) => written);
  const alike = groupBy(spellings, ([written]) => looseId(written));
  return (cell) => {
    if (tidy(cell) === "" && !exact.has(cell.trim())) throw new BadRow("there is no id");
    const found = exact.get(cell.trim()) ?? alike.get(looseId(cell)) ?? [];
    const meant = [...new Set(found.map(([, id]) => id))];
    if (meant.length === 1) return meant[0]!;
    if (meant.length > 1) throw new BadRow(`${quoted(cell)} may be ${meant.join(" or ")}`);
    if (allowsOthers) return printableLine(tidy(cell));
    throw new BadRow(
      /^\d[.,]\d+e\+\d+$/.test(foldCase(cell))
        ? `the spreadsheet has cut an id to ${quoted(cell)}. Make that column text, and type it again`
        : `no student has the id ${quoted(cell)}. The nearest is ${nearest(tidy(cell), exact.keys())}. ` +
            "If they uploaded nothing, name the course site's sheet in --worksheet",
    );
  };
}

/** A spreadsheet takes an id for a number: it drops zeros, and adds separators or decimals. */
function looseId(id: string): string {
  return foldCase(bareId(id)).replace(/^0+(?=\d+$)/, "");
}

/**
 * NaN for a cell that is no number, and for 1,000 or 1.000 unless its separator is `decimalMark`.
 */
export function readNumber(cell: string, decimalMark: string): number {
  const [, sign, digits] = /^([+-]?) ?(.*)$/.exec(
    tidy(cell)
      .replace(/^'/, "")
      .replace(/^[−–]/, "-")
      .replace(/^\((.*)\)$/, "-$1"),
  )!;
  const text = digits!.replace(/^(?=[.,]\d)/, "0");
  const [, mark = decimalMark] = /^[1-9]\d{0,2}([.,])\d{3}$/.exec(text) ?? [];
  const size = mark === decimalMark ? parseNumber(text) : NaN;
  return sign === "-" ? 0 - size : size;
}

export function readComment(cell: string): string | undefined {
  const comment = tidy(cell);
  if (comment.length > LONGEST_COMMENT) {
    throw new BadRow(`the comment has over ${LONGEST_COMMENT} characters. Shorten it`);
  }
  return printableLine(comment) || undefined;
}
