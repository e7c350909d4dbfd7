// The drafts that the report of an earlier release stored. They were rows to paste into
// adjustments.csv, so they could be any number.

import { type Draft, pointsIn, tidyComment } from "./drafts.js";
import { csvLine } from "./marks-file.js";
import type { StudentRow } from "./overview.js";
import { readStored, store } from "./storage.js";

type EarlierDraft = [id: string, { add: string; comment: string }];

export interface EarlierDrafts {
  /** Those that can be a student's mark. */
  marks: Map<string, Draft>;
  /** The others, as rows for adjustments.csv. */
  adjustments: string;
  discardAdjustments: () => void;
}

export function readEarlierDrafts(rows: StudentRow[], manualPoints: number): EarlierDrafts {
  const key = `simplefs-marks ${location.pathname}`;
  const value = readStored(key);
  const stored = new Map(Array.isArray(value) ? value.filter(isEarlierDraft) : []);
  const marks = new Map<string, Draft>();
  const others = new Map<string, string>();
  for (const { id, hash, adjustments = [], isMarkable } of rows) {
    if (!stored.has(id)) continue;
    const { add, comment } = stored.get(id)!;
    const wasPasted = adjustments.some(
      (row) => (row.add ?? 0) === Number(add) && (row.comment ?? "") === tidyComment(comment),
    );
    if (wasPasted) continue;
    const isMark =
      isMarkable && pointsIn(add, manualPoints) >= 0 && adjustments.every((row) => !row.add);
    if (isMark) marks.set(id, { mark: add, comment, hash });
    else
      others.set(id, `${csvLine([id, add === "" ? "" : Number(add), "", "", "", "", comment])}\n`);
  }
  return {
    marks,
    adjustments: [...others.values()].join(""),
    discardAdjustments: () =>
      store(
        key,
        [...stored].filter(([id]) => !others.has(id)),
      ),
  };
}

function isEarlierDraft(entry: unknown): entry is EarlierDraft {
  const draft = (entry as Partial<EarlierDraft> | null)?.[1];
  return typeof draft?.add === "string" && typeof draft.comment === "string";
}
