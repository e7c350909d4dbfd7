// What `push` has sent, as a line of JSON before each save and another after it. It tells our
// feedback from a person's where the site shows no comment of ours.

import { appendFileSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import { decodeText } from "../../../common/decode.js";
import { messageOf, SetupError } from "../../../common/errors.js";
import type { Feedback } from "./standing.js";

export const JOURNAL_FILE = "pushed.jsonl";
/** A save that was never read back is taken for ours if the site made it this soon after it was sent. */
const SAVING_SECONDS = 30;

const LINE = z.object({
  schemaVersion: z.literal(1),
  address: z.string(),
  userId: z.int(),
  attempt: z.int(),
  grade: z.number(),
  /** Of the hand-in's version and the feedback page. */
  digest: z.string(),
  /** Whether a teacher's words or files went with it. */
  isShared: z.boolean(),
  /** By the site's clock, in seconds since 1970. */
  sentAt: z.number(),
  /** The time that the site gave the save. Absent until it has been read back. */
  savedAt: z.number().optional(),
});

export type Sent = Omit<z.infer<typeof LINE>, "schemaVersion" | "address">;

export class Journal {
  private readonly path: string;
  /** For each attempt, the last save that was read back, and any that were sent after it. */
  private readonly recent = new Map<string, Sent[]>();
  private endsInLine = true;

  constructor(
    folder: string,
    private readonly address: string,
  ) {
    this.path = join(folder, JOURNAL_FILE);
    const text = existsSync(this.path) ? decodeText(readFileSync(this.path)) : "";
    this.endsInLine = text === "" || text.endsWith("\n");
    for (const line of text.split("\n")) {
      const value = parseLine(line);
      if (Number(value?.schemaVersion) > 1) {
        throw new SetupError(`A later release wrote ${this.path}. Push with that release.`);
      }
      // A kill may leave half a line. Without it, push only leaves more alone.
      const { data } = LINE.safeParse(value);
      if (data?.address === address) this.remember(data);
    }
  }

  add(sent: Sent): void {
    const line = JSON.stringify({ schemaVersion: 1, address: this.address, ...sent });
    try {
      appendFileSync(this.path, `${this.endsInLine ? "" : "\n"}${line}\n`);
    } catch (error) {
      throw new SetupError(
        `Could not write to ${this.path} (${messageOf(error)}). Make room on that disk, or make the folder writable.`,
      );
    }
    this.endsInLine = true;
    this.remember(sent);
  }

  /** The save of ours that `feedback` is, if nobody has saved it since. */
  untouched(userId: number, feedback: Feedback): Sent | undefined {
    const at = feedback.savedAt ?? NaN;
    const saves = this.withGradeOf(userId, feedback);
    return (
      saves.find(({ savedAt }) => savedAt === at) ??
      saves.findLast(
        ({ sentAt, savedAt }) =>
          savedAt === undefined && at >= sentAt && at <= sentAt + SAVING_SECONDS,
      )
    );
  }

  /** The save of ours that gave `feedback` its grade, whatever else was changed since. */
  behind(userId: number, feedback: Feedback): Sent | undefined {
    return (
      this.untouched(userId, feedback) ??
      this.withGradeOf(userId, feedback).find(({ savedAt }) => savedAt !== undefined)
    );
  }

  private withGradeOf(userId: number, { attempt, grade }: Feedback): Sent[] {
    return (this.recent.get(`${userId}/${attempt}`) ?? []).filter((sent) => sent.grade === grade);
  }

  private remember(sent: Sent): void {
    const key = `${sent.userId}/${sent.attempt}`;
    const before = sent.savedAt === undefined ? (this.recent.get(key) ?? []) : [];
    this.recent.set(key, [...before, sent]);
  }
}

function parseLine(line: string): { schemaVersion?: unknown } | undefined {
  try {
    return JSON.parse(line) as object;
  } catch {
    return undefined;
  }
}
