// Finds the rows whose submission in the download is not the one that the sheet describes.

import { groupBy } from "../common/group-by.js";
import { decided } from "../results/steps.js";
import type { SubmissionResult } from "../results/record.js";
import type { Sender } from "./join.js";
import type { Person } from "./sheet.js";

/** Why a row's files cannot be trusted to be the student's present work. */
export type Staleness = "reopened" | "oldDownload" | "oldSheet";

const MINUTE = 60_000;
/** Any two time zones differ by a multiple of this many minutes, and by 26 hours at most. */
const ZONE_STEP = 15;
const MOST_ZONE_MINUTES = 26 * 60;
/** A file is dated when it is uploaded, and its row when the student then presses Save. */
const MINUTES_TO_SAVE = 5;

export function staleRows(
  senders: Map<Person, Sender[]>,
  ignoreDates = false,
): Map<Person, Staleness> {
  const stale = new Map<Person, Staleness>(ignoreDates ? [] : byDates(senders));
  for (const [row, [sender]] of senders) {
    if (row.attempt === "reopened") stale.set(row, "reopened");
    else if (row.attempt === "none" && sender!.student?.dates && !ignoreDates) {
      stale.set(row, "oldSheet");
    }
  }
  return stale;
}

/** A grade that staff set, or gave on files that never went through the site, needs no download. */
export function needsNoDownload({ adjustments, repair, student }: SubmissionResult): boolean {
  return (
    decided(adjustments, "set") !== undefined || (repair !== undefined && !student?.filePrefix)
  );
}

/** How many minutes a row's date is after that of its own files, and of the download's newest. */
interface Dated {
  row: Person;
  sinceFiles: number;
  sinceDownload: number;
}

function byDates(senders: Map<Person, Sender[]>): [Person, Staleness][] {
  const dated = [...senders].flatMap(([row, [sender]]): Dated[] => {
    const dates = sender!.student?.dates;
    if (!dates || row.changedAt === undefined || row.attempt === "reopened") return [];
    const since = (date: string): number => (row.changedAt! - Date.parse(`${date}Z`)) / MINUTE;
    return [{ row, sinceFiles: since(dates.own), sinceDownload: since(dates.newest) }];
  });
  const isMost = (count: number): boolean => count > dated.length / 2;
  const { zone: likeliest, votes } = likeliestZone(dated);
  // Files that all have one date got it when they were copied, some time after every hand-in.
  const isCopy = dated.every(({ sinceFiles, sinceDownload }) => sinceFiles === sinceDownload);
  const zoneOf = ({ sinceFiles }: Dated): number =>
    isCopy && !isMost(votes)
      ? Math.max(0, zoneBelow(sinceFiles))
      : (likeliest ?? zoneBelow(sinceFiles));
  // Files that are newer than their row count only where they are the exception.
  const possible = dated.filter(({ sinceFiles }) => sinceFiles >= -MOST_ZONE_MINUTES);
  const fallback = !isCopy && isMost(possible.length) ? -MOST_ZONE_MINUTES : -Infinity;
  const earliest = !isCopy && isMost(votes) ? likeliest! : fallback;

  return dated.flatMap((each): [Person, Staleness][] => {
    // Pressing Submit moves a row's date but no file's. So a row is newer than the download only
    // if it is newer than every file in that.
    if (each.sinceDownload - zoneOf(each) > MINUTES_TO_SAVE) return [[each.row, "oldDownload"]];
    return earliest - each.sinceFiles > MINUTES_TO_SAVE ? [[each.row, "oldSheet"]] : [];
  });
}

/**
 * The sheet's clock is the teacher's and the download's is the server's, and neither says its zone.
 * This is the difference that the most rows agree with, and of those the smallest.
 */
function likeliestZone(dated: Dated[]): { zone?: number; votes: number } {
  const zones = dated.flatMap(({ sinceFiles }) => {
    const zone = zoneBelow(sinceFiles);
    return Math.abs(sinceFiles - zone) <= MINUTES_TO_SAVE ? zone : [];
  });
  const [best] = [...groupBy(zones, (zone) => zone)]
    .map(([zone, rows]) => ({ zone, votes: rows.length }))
    .sort((a, b) => b.votes - a.votes || Math.abs(a.zone) - Math.abs(b.zone));
  return best ?? { votes: 0 };
}

/** The difference of time zones that best explains a row dated `minutes` after its files. */
function zoneBelow(minutes: number): number {
  // A zip rounds its dates to two seconds, which can carry one into the next minute.
  const zone = Math.floor((minutes + 1) / ZONE_STEP) * ZONE_STEP;
  return Math.max(-MOST_ZONE_MINUTES, Math.min(zone, MOST_ZONE_MINUTES));
}
