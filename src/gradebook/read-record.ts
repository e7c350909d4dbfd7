// Opens a saved record, of this release or an earlier one.

import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import { decodeText } from "../common/decode.js";
import { messageOf, SetupError } from "../common/errors.js";
import { printableLine, shorten } from "../common/printable.js";
import type { Results } from "../results/record.js";
import { upgradeRecord } from "../results/upgrade.js";
import { RECORD_FILE } from "./names.js";

const SCORED = { status: z.string(), score: z.number().nullable(), maxScore: z.number() };

/** What merging and comparing rely on. Every other field is carried as it is. */
const RECORD = z.object({
  tool: z.object({ version: z.string() }),
  suite: z.object({ hash: z.string() }),
  limits: z.object({}),
  submissions: z.array(
    z.object({
      id: z.string(),
      ...SCORED,
      warnings: z.array(z.string()),
      tests: z.array(z.object({ name: z.string(), ...SCORED })),
    }),
  ),
});

/** `path` is a record, or a folder that holds one. `cure` says what to do if it is neither. */
export function readRecord(path: string, cure: string): { record: Results; text: string } {
  const isFolder = statSync(path, { throwIfNoEntry: false })?.isDirectory();
  const file = isFolder ? join(path, RECORD_FILE) : path;
  try {
    const text = decodeText(readFileSync(file));
    return { record: upgradeRecord(validated(JSON.parse(text))), text };
  } catch (error) {
    const cause = printableLine(shorten(messageOf(error), 200));
    throw new SetupError(`Could not read ${file} as a record of results (${cause}). ${cure}`);
  }
}

function validated(value: unknown): Results {
  const version = (value as { schemaVersion?: unknown } | null)?.schemaVersion;
  if (typeof version === "number" && version > 1) throw new Error("a later release wrote it");
  if (version !== 1) throw new Error("it has no schemaVersion");
  const flaw = RECORD.safeParse(value).error?.issues[0];
  if (flaw) throw new Error(`${flaw.path.join(".")} is missing or wrong`);
  const { submissions } = value as Results;
  const seen = new Set<string>();
  for (const { id } of submissions) {
    if (seen.has(id)) throw new Error(`it has ${id} twice`);
    seen.add(id);
  }
  return value as Results;
}
