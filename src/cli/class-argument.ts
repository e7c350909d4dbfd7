// The class that a command is given.

import type { Entry } from "../intake/submission.js";
import { openClass } from "../lms/sites.js";
import type { Config } from "./config-schema.js";
import { note } from "./console.js";

export const CLASS_PATHS = {
  type: "string",
  array: true,
  describe: "Folders, archives or downloads [submissions]",
} as const;

/** With no paths, the config's class. */
export async function readClass(paths: string[] | undefined, config: Config): Promise<Entry[]> {
  const { entries, notes } = await openClass(
    paths?.length ? paths : [config.submissions ?? "submissions"],
  );
  notes.forEach(note);
  return entries;
}
