// A marker's file, as `grade` reads it.

import { HASH_PREFIX, MARK_COLUMNS } from "../../../results/marks.js";

export interface MarkRow {
  id: string;
  /** Absent for a comment that has no mark yet. */
  points?: number;
  comment: string;
  hash: string;
}

/** Unlike names give unlike files, so that one marker's never replaces another's. */
export function fileNameOf(marker: string): string {
  return `marks-${marker.toLowerCase().replace(/[^\p{L}\p{M}\p{N}]+/gu, "-")}.csv`;
}

export function marksFile(rows: MarkRow[], marker: string): string {
  const lines = rows.map(({ id, points = "", comment, hash }) =>
    csvLine([id, points, comment, marker, hash && HASH_PREFIX + hash]),
  );
  // Excel reads a file as UTF-8 only if it starts with a byte-order mark.
  return `\ufeff${[MARK_COLUMNS.join(","), ...lines].join("\r\n")}\r\n`;
}

/** A student may choose an id that a spreadsheet would take for a formula. */
export function csvLine(cells: (string | number)[]): string {
  const written = cells.map((cell) => {
    if (typeof cell === "number") return cell;
    const text = cell.replace(/^'*[=+@-]/, "'$&");
    return /[",;\t]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  });
  return written.join(",");
}
