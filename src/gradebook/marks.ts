// Reads the markers' files. A mark is a value, so a student has one, or the run stops.

import { basename } from "node:path";
import { NobodyGraded } from "../common/errors.js";
import { groupBy } from "../common/group-by.js";
import { printableLine, shorten } from "../common/printable.js";
import { listSome } from "../common/words.js";
import { quoted, tidy } from "../lms/table.js";
import { HASH_PREFIX, MARK_COLUMNS } from "../results/marks.js";
import type { Mark } from "../results/record-scoring.js";
import { roundPoints } from "../results/summary.js";
import { BadRow, idReader, readComment, readNumber } from "./cells.js";
import type { MarksFolder } from "./marks-folder.js";
import type { Spelling } from "./no-upload.js";
import { NoHeader, readStaffTable, type StaffRow, type StaffTable } from "./staff-table.js";

type Column = (typeof MARK_COLUMNS)[number];

const KIND = {
  name: "marks",
  columns: MARK_COLUMNS,
  required: ["id", "mark"],
  minor: ["by", "files_hash"],
  allowsSheets: true,
} as const;
const MOST_PROBLEMS = 20;
const LONGEST_NAME = 100;
const HASH = new RegExp(`^${HASH_PREFIX}([\\da-f]{8,64})$`);

export interface Marks {
  byId: Map<string, Mark>;
  notes: string[];
}

/** One row's mark. */
interface Given extends Mark {
  id: string;
  place: string;
}

/** A row that has a mark must name one of `students`. */
export async function readMarks(
  folder: MarksFolder,
  students: Spelling[],
  manualPoints = 0,
): Promise<Marks> {
  const readId = idReader(students);
  const given: Given[] = [];
  const problems: string[] = [];
  const notes: string[] = [];
  for (const path of folder.files) {
    const table = await tableAt(path, folder, manualPoints);
    notes.push(...table.notes);
    const unfinished: string[] = [];
    for (const row of table.rows) {
      const place = `${printableLine(path)}, ${row.place}`;
      if (tidy(row.cell("mark")) === "") {
        if (tidy(row.cell("comment"))) unfinished.push(row.place);
        continue;
      }
      if (manualPoints === 0) {
        throw new NobodyGraded(
          `There is a mark in ${place}, but the config has no manualPoints. Set that to the most ` +
            'that a marker may give, as in { "manualPoints": 5 }.',
        );
      }
      try {
        const file = printableLine(basename(path));
        given.push({ id: readId(row.cell("id")), place, ...markIn(row, manualPoints), file });
      } catch (error) {
        if (!(error instanceof BadRow)) throw error;
        if (problems.push(`${place}: ${error.message}.`) > MOST_PROBLEMS) throw refusal(problems);
      }
    }
    if (unfinished.length > 0) {
      notes.push(
        `Comments in ${path} that are not used, for lack of a mark: ${listSome(unfinished)}.`,
      );
    }
  }
  const byId = groupBy(given, ({ id }) => id);
  for (const [id, rows] of byId) {
    if (rows.every(({ points }) => points === rows[0]!.points)) continue;
    const places = rows.map(({ points, place }) => `${points} in ${place}`);
    problems.push(`${id} has different marks: ${places.join("; ")}. Keep one.`);
  }
  if (problems.length > 0) throw refusal(problems);
  return {
    byId: new Map([...byId].map(([id, rows]) => [id, joined(rows)])),
    notes: notes.map(printableLine),
  };
}

function refusal(problems: string[]): NobodyGraded {
  const lines = problems.slice(0, MOST_PROBLEMS);
  if (problems.length > lines.length) lines.push("There are more.");
  return new NobodyGraded(`Fix these marks:\n  ${lines.join("\n  ")}`);
}

/** A course may have a folder of this name for something else, such as its `--out`. */
async function tableAt(
  path: string,
  folder: MarksFolder,
  manualPoints: number,
): Promise<StaffTable<Column>> {
  try {
    return await readStaffTable(path, KIND);
  } catch (error) {
    if (!(error instanceof NoHeader) || (manualPoints > 0 && !folder.holdsResults)) throw error;
    return { rows: [], notes: [`${path} is not read, since it lacks the columns id and mark.`] };
  }
}

function markIn({ cell, decimalMark }: StaffRow<Column>, manualPoints: number): Mark {
  const text = tidy(cell("mark"));
  const points = readNumber(text, decimalMark);
  if (!(points >= 0 && points <= manualPoints)) {
    const cure = text.startsWith("=")
      ? ". To have a formula worked out, open the file in a spreadsheet and save it"
      : "";
    throw new BadRow(`mark takes a number from 0 to ${manualPoints}, not ${quoted(text)}${cure}`);
  }
  const stated = tidy(cell("files_hash")).toLowerCase();
  const hash = HASH.exec(stated)?.[1];
  if (stated && !hash) {
    throw new BadRow(`files_hash is ${quoted(stated)}, which the report did not write. Empty it`);
  }
  // The report puts an apostrophe before text that a spreadsheet would take for a formula.
  const textIn = (column: Column): string => tidy(cell(column)).replace(/^'(?='*[=+@-])/, "");
  return {
    points: roundPoints(points),
    comment: readComment(textIn("comment")),
    by: printableLine(shorten(textIn("by"), LONGEST_NAME)) || undefined,
    hashes: hash ? [hash] : undefined,
  };
}

/** Rows that agree on the points are one mark, with all that their comments say. */
function joined(rows: Given[]): Mark {
  const { points, by, file } = rows[0]!;
  const comments = [...new Set(rows.flatMap(({ comment }) => comment ?? []))];
  const comment = comments
    .filter((each) => !comments.some((other) => other !== each && other.includes(each)))
    .join("; ");
  const hashes = [...new Set(rows.flatMap((row) => row.hashes ?? []))].sort();
  return {
    points,
    comment: comment || undefined,
    by,
    file,
    hashes: hashes.length > 0 ? hashes : undefined,
  };
}
