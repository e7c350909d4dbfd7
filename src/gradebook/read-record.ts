// Opens a saved record, of this release or an earlier one.

import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { decodeText } from "../common/decode.js";
import { messageOf, SetupError } from "../common/errors.js";
import { printableLine, shorten } from "../common/printable.js";
import type { Results } from "../results/record.js";
import { upgradeRecord } from "../results/upgrade.js";
import { RECORD_FILE } from "./names.js";

/** A type's name, the fields of an object, or in brackets the shape of a list's items. */
type Shape = "string" | "number" | "score" | [Shape] | { [field: string]: Shape };

const SCORED = { status: "string", score: "score", maxScore: "number" } as const;

/** What merging and comparing rely on. Every other field is carried as it is. */
const RECORD: Shape = {
  tool: { version: "string" },
  suite: { hash: "string" },
  limits: {},
  submissions: [
    { id: "string", ...SCORED, warnings: ["string"], tests: [{ name: "string", ...SCORED }] },
  ],
};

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
  const flaw = flawIn(value, RECORD);
  if (flaw) throw new Error(`${flaw.join(".")} is missing or wrong`);
  const { submissions } = value as Results;
  const seen = new Set<string>();
  for (const { id } of submissions) {
    if (seen.has(id)) throw new Error(`it has ${id} twice`);
    seen.add(id);
  }
  return value as Results;
}

/** The way to the first wrong value. zod would take as long as reading the record does. */
function flawIn(value: unknown, shape: Shape): string[] | undefined {
  if (shape === "score") return value === null ? undefined : flawIn(value, "number");
  if (typeof shape === "string") return typeof value === shape ? undefined : [];
  const isList = Array.isArray(shape);
  if (!value || typeof value !== "object" || Array.isArray(value) !== isList) return [];
  for (const key of Object.keys(isList ? value : shape)) {
    const flaw = flawIn((value as Record<string, unknown>)[key], isList ? shape[0] : shape[key]!);
    if (flaw) return [key, ...flaw];
  }
  return undefined;
}
