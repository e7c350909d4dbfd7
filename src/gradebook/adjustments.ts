// Reads the adjustments file: the staff's decisions. Whatever is in doubt stops the run.

import { dirname, isAbsolute, join } from "node:path";
import { NobodyGraded } from "../common/errors.js";
import { printableLine } from "../common/printable.js";
import { quoted, tidy } from "../lms/table.js";
import type { Adjustment } from "../results/record-scoring.js";
import { BadRow, idReader, readComment, readNumber } from "./cells.js";
import { ADJUSTMENT_COLUMNS } from "./names.js";
import type { Spelling } from "./no-upload.js";
import { readStaffTable } from "./staff-table.js";

type Column = (typeof ADJUSTMENT_COLUMNS)[number];

const KIND = {
  name: "adjustments",
  columns: ADJUSTMENT_COLUMNS,
  required: ["id"],
  // Rows add up, so a copy of a sheet would count twice.
  allowsSheets: false,
} as const;
const MOST_PROBLEMS = 10;

const NUMBERS = {
  add: { key: "add", least: -1e6, most: 1e6, wanted: "a number, such as 4 or -1.5" },
  percent_off: { key: "percentOff", least: 0, most: 100, wanted: "a number from 0 to 100" },
  set: { key: "set", least: 0, most: 1e6, wanted: "a number, 0 or more" },
  days_late: { key: "daysLate", least: 0, most: 1e4, wanted: "a number of days, 0 or more" },
} as const;

/** A student can have only one value in each of these. */
const SINGLE = { set: "set", days_late: "daysLate", use: "use" } as const;

export interface AdjustmentsFile {
  byId: Map<string, Adjustment[]>;
  /** By id, the path of each `use` from the working folder, and its place in the file. */
  uses: Map<string, { path: string; place: string }>;
  /** Notes for staff on how the file was read. */
  notes: string[];
}

/** A row must name one of `students`. With `allowsOthers`, it may have any id. */
export async function readAdjustments(
  path: string,
  students: Spelling[],
  { allowsOthers = false } = {},
): Promise<AdjustmentsFile> {
  const { rows, notes } = await readStaffTable(path, KIND);
  const file: AdjustmentsFile = { byId: new Map(), uses: new Map(), notes };
  const readId = idReader(students, allowsOthers);
  const firstPlaces = new Map<string, string>();
  const problems: string[] = [];

  for (const { place, cell, decimalMark } of rows) {
    try {
      const id = readId(cell("id"));
      const adjustment = adjustmentIn(cell, decimalMark);
      for (const [column, key] of Object.entries(SINGLE)) {
        if (adjustment[key] === undefined) continue;
        const first = firstPlaces.get(`${column} ${id}`);
        if (first) throw new BadRow(`${id} has a value for ${column} on ${first} too. Keep one`);
        firstPlaces.set(`${column} ${id}`, place);
      }
      if (Object.keys(adjustment).length === 0) continue;
      file.byId.set(id, [...(file.byId.get(id) ?? []), adjustment]);
      const { use } = adjustment;
      if (use === undefined) continue;
      const from = isAbsolute(use) ? use : join(dirname(path), use);
      file.uses.set(id, { path: from, place: `${path}, ${place}` });
    } catch (error) {
      if (!(error instanceof BadRow)) throw error;
      problems.push(`  ${place}: ${error.message}.`);
      if (problems.length === MOST_PROBLEMS) break;
    }
  }
  if (problems.length === 0) return file;
  throw new NobodyGraded(`Fix these in ${path}:\n${problems.join("\n")}`);
}

function adjustmentIn(cell: (column: Column) => string, decimalMark: string): Adjustment {
  const adjustment: Adjustment = {};
  for (const [column, { key, least, most, wanted }] of Object.entries(NUMBERS)) {
    const text = tidy(cell(column as Column));
    if (text === "") continue;
    const value = readNumber(key === "percentOff" ? text.replace(/ ?%$/, "") : text, decimalMark);
    if (!(value >= least && value <= most)) {
      throw new BadRow(`${column} takes ${wanted}, not ${quoted(text)}`);
    }
    adjustment[key] = value;
  }
  const [use, comment] = [cell("use").trim(), readComment(cell("comment"))];
  if (use) adjustment.use = printableLine(use.replaceAll("\\", "/"));
  if (comment) adjustment.comment = comment;
  return adjustment;
}
