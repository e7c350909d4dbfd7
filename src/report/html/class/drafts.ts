// Marks that staff type into the report. A page cannot write adjustments.csv, so they wait in the
// browser's storage until they are copied there.

import { useState } from "preact/hooks";
import type { StudentRow } from "./overview.js";

export interface Draft {
  add: string;
  comment: string;
}

export interface Drafts {
  byId: Map<string, Draft>;
  /** Saves a student's draft, or removes it if none is given. */
  set(id: string, draft?: Draft): void;
  clear(): void;
}

const key = (): string => `simplefs-marks ${location.pathname}`;

export function useDrafts(rows: StudentRow[]): Drafts {
  const [byId, setById] = useState(() => store(waiting(rows)));
  const replace = (next: Map<string, Draft>): void => setById(store(next));
  return {
    byId,
    set(id, draft) {
      // Another tab may have added drafts.
      const next = new Map([...byId, ...waiting(rows)]);
      if (draft && (draft.add || draft.comment)) next.set(id, draft);
      else next.delete(id);
      replace(next);
    },
    clear: () => replace(new Map()),
  };
}

function store(byId: Map<string, Draft>): Map<string, Draft> {
  try {
    localStorage.setItem(key(), JSON.stringify([...byId]));
  } catch {
    // Without storage, drafts last as long as the page is open.
  }
  return byId;
}

/** The stored drafts that are not yet in the record, so that no mark is given twice. */
function waiting(rows: StudentRow[]): Map<string, Draft> {
  try {
    const stored = new Map(JSON.parse(localStorage.getItem(key()) ?? "[]") as [string, Draft][]);
    return new Map(
      rows.flatMap(({ id, adjustments = [] }) => {
        const draft = stored.get(id);
        const words = draft?.comment.normalize().replace(/\s+/g, " ").trim();
        const isApplied = adjustments.some(
          ({ add = 0, comment = "" }) => add === Number(draft?.add) && comment === words,
        );
        return draft && !isApplied ? [[id, draft] as const] : [];
      }),
    );
  } catch {
    return new Map();
  }
}

/** Rows for adjustments.csv, with the columns in the order that `init` writes. */
export function asAdjustmentRows(byId: Drafts["byId"]): string {
  const cell = (text: string): string =>
    /[",;\t]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  // A student may choose an id that a spreadsheet would take for a formula.
  const asText = (id: string): string => id.replace(/^[=+@-]/, "'$&");
  return [...byId]
    .map(([id, { add, comment }]) => `${cell(asText(id))},${add},,,,,${cell(comment)}\n`)
    .join("");
}
