// A report embeds a small overview, which is all that opening it parses, and the submissions in
// compressed batches, one of which is unpacked when a student is opened.

import type { SubmissionResult } from "../../../results/record.js";
import { readJson, readPacked } from "../unpack.js";
import type { Overview } from "./overview.js";

export const OVERVIEW_ID = "overview";

/** Enough for neighbours to compress well together, and few enough to unpack in a moment. */
export const BATCH_SIZE = 25;

/** The id of the element that holds the submission at this position in the record. */
export function batchId(position: number): string {
  return `batch-${Math.floor(position / BATCH_SIZE)}`;
}

export function readOverview(): Overview {
  return readJson(OVERVIEW_ID);
}

export async function readSubmission(position: number): Promise<SubmissionResult> {
  const batch = await readPacked<SubmissionResult[]>(batchId(position));
  return batch[position % BATCH_SIZE]!;
}
