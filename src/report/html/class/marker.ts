// The person who is marking: their name, their share of the class, and the marks in their file.

import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import { type Draft, pointsIn, readDrafts, storeDraft, tidyComment } from "./drafts.js";
import { type EarlierDrafts, readEarlierDrafts } from "./earlier-drafts.js";
import { fileNameOf, type MarkRow, marksFile } from "./marks-file.js";
import type { Overview, StudentRow } from "./overview.js";
import { hasUnstored, readStored, store } from "./storage.js";

export interface Choice {
  name: string;
  /** Counted from 1. */
  share: number;
  shares: number;
}

export interface Marker extends Choice {
  manualPoints: number;
  /** The students in the share. */
  students: StudentRow[];
  drafts: Map<string, Draft>;
  earlier: EarlierDrafts;
  /** Those whose draft is in no file yet. */
  unsaved: StudentRow[];
  /** Those whose draft has something that is no mark in its box. */
  invalid: StudentRow[];
  /** Whether they have a mark, in a draft or in the record, that was given on their present files. */
  isDone: (row: StudentRow) => boolean;
  /** Whether a name on a mark is this marker's. */
  isOwn: (by?: string) => boolean;
  choose: (choice: Partial<Choice>) => void;
  type: (row: StudentRow, typed: Pick<Draft, "mark" | "comment">) => void;
  /** Downloads all of this marker's marks, and returns how many those are. */
  save: () => number;
}

const CHOICE_KEY = "simplefs-marker";

export function useMarker({ rows, run }: Overview): Marker {
  const manualPoints = run.scoring?.manualPoints ?? 0;
  const [version, setVersion] = useState(0);
  const refresh = (): void => setVersion((last) => last + 1);
  useLayoutEffect(() => {
    // Another tab has typed something.
    addEventListener("storage", refresh);
    return () => removeEventListener("storage", refresh);
  }, []);
  const marker = useMemo(() => readMarker(rows, manualPoints, refresh), [rows, version]);
  const wouldLose = marker.unsaved.length > 0 && hasUnstored();
  useLayoutEffect(() => {
    window.onbeforeunload = wouldLose ? (event) => event.preventDefault() : null;
  }, [wouldLose]);
  return marker;
}

function readMarker(rows: StudentRow[], manualPoints: number, onChange: () => void): Marker {
  const choice = { name: "", share: 1, shares: 1, ...(readStored(CHOICE_KEY) as Partial<Choice>) };
  const name = tidyComment(choice.name);
  const earlier = readEarlierDrafts(rows, manualPoints);
  const drafts = new Map([...earlier.marks, ...readDrafts(rows)]);
  const isOwn = (by?: string): boolean => by !== undefined && fileNameOf(by) === fileNameOf(name);
  const having = (test: (draft: Draft) => boolean): StudentRow[] =>
    rows.filter(({ id }) => drafts.has(id) && test(drafts.get(id)!));

  function rowsInFile({ id, mark, hash, markedHash }: StudentRow): MarkRow[] {
    const draft = drafts.get(id);
    if (draft && (draft.savedBy === undefined || isOwn(draft.savedBy))) {
      const points = draft.mark.trim() === "" ? undefined : pointsIn(draft.mark, manualPoints);
      const comment = tidyComment(draft.comment);
      return points === undefined && !comment ? [] : [{ id, points, comment, hash: draft.hash }];
    }
    if (!mark || !isOwn(mark.by)) return [];
    return [{ id, points: mark.points, comment: mark.comment ?? "", hash: markedHash ?? hash }];
  }

  const unsaved = having(({ savedBy }) => savedBy === undefined);
  return {
    ...choice,
    manualPoints,
    students: shareOf(
      rows.filter(({ isMarkable }) => isMarkable),
      choice,
    ),
    drafts,
    earlier,
    unsaved,
    invalid: having(({ mark }) => mark.trim() !== "" && isNaN(pointsIn(mark, manualPoints))),
    isOwn,
    isDone({ id, hash, mark, markedHash, isUnmarked }) {
      const draft = drafts.get(id);
      if (draft?.mark.trim()) return draft.hash === hash && pointsIn(draft.mark, manualPoints) >= 0;
      return !isUnmarked && markedHash === undefined && !(draft && isOwn(mark?.by));
    },
    choose(chosen) {
      store(CHOICE_KEY, { ...choice, ...chosen });
      onChange();
    },
    type({ id, hash }, { mark, comment }) {
      storeDraft(id, { mark, comment, hash });
      onChange();
    },
    save() {
      const inFile = rows.flatMap(rowsInFile);
      download(fileNameOf(name), marksFile(inFile, name));
      for (const { id } of unsaved) storeDraft(id, { ...drafts.get(id)!, savedBy: name });
      onChange();
      return inFile.filter(({ points }) => points !== undefined).length;
    },
  };
}

/** A run of neighbours, so that a student who joins the class moves only those at the ends. */
export function shareOf<T>(all: T[], { share, shares }: Omit<Choice, "name">): T[] {
  const start = (at: number): number => Math.ceil((at * all.length) / shares);
  return all.slice(start(share - 1), start(share));
}

function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "text/csv" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
}
