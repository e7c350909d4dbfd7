// What a marker has typed. It stays in the browser for good, so that no reload, regrade or older
// copy of the report can lose it.

import { groupBy } from "../../../common/group-by.js";
import type { StudentRow } from "./overview.js";
import { readStored, store, storedKeys } from "./storage.js";

export interface Draft {
  /** As typed. */
  mark: string;
  comment: string;
  /** That of the files that it was typed on. */
  hash: string;
  /** The marker in whose file it was saved. Absent if it has changed since. */
  savedBy?: string;
}

interface StoredDraft extends Draft {
  id: string;
  /** The path of the report that it was typed in, and when. */
  report: string;
  time: number;
}

/** Each draft has a key of its own, so that two tabs never write over each other's. */
const PREFIX = "simplefs-mark ";

export function storeDraft(id: string, draft: Draft): void {
  const stored: StoredDraft = { ...draft, id, report: location.pathname, time: Date.now() };
  store(PREFIX + JSON.stringify([id, draft.hash]), stored);
}

/**
 * Each student's latest draft. One that was typed in a report at another path counts only if it is
 * about the same files, since that report may be another lab's.
 */
export function readDrafts(rows: StudentRow[]): Map<string, Draft> {
  const stored = storedKeys(PREFIX).map(readStored).filter(isDraft);
  const byId = groupBy(
    stored.sort((a, b) => b.time - a.time),
    ({ id }) => id,
  );
  return new Map(
    rows.flatMap(({ id, hash }) => {
      const own = byId.get(id) ?? [];
      const draft =
        own.find((each) => hash !== "" && each.hash === hash) ??
        own.find(({ report }) => report === location.pathname);
      return draft ? [[id, draft] as const] : [];
    }),
  );
}

function isDraft(value: unknown): value is StoredDraft {
  const { id, mark, comment, hash } = (value ?? {}) as Partial<StoredDraft>;
  return [id, mark, comment, hash].every((field) => typeof field === "string");
}

/** The mark that was typed, with a decimal point or comma. NaN unless it is from 0 to `most`. */
export function pointsIn(text: string, most: number): number {
  const digits = text.normalize("NFKC").trim().replace(",", ".");
  const points = /^(\d+\.?\d{0,4}|\.\d{1,4})$/.test(digits) ? Number(digits) : NaN;
  return points <= most ? points : NaN;
}

/** As `grade` will read it. */
export function tidyComment(comment: string): string {
  return comment.normalize().replace(/\s+/g, " ").trim();
}
