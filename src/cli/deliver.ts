import { accessSync, constants, mkdirSync } from "node:fs";
import { messageOf, SetupError } from "../common/errors.js";
import { listSome } from "../common/words.js";
import { type Format, render, type View } from "../report/formats.js";
import { makeScreen, type Screen } from "../report/terminal/style.js";
import type { Results } from "../results/record.js";
import { note, print, terminal } from "./console.js";
import { noteWeakIsolation } from "./setup.js";

export function screen(): Screen {
  const { width, color } = terminal();
  return makeScreen(width, color);
}

/** Finds out before the grading, not after it, that the results would have nowhere to go. */
export function prepareOut(folder: string | undefined): void {
  if (folder === undefined) return;
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  } catch (error) {
    throw new SetupError(
      `Cannot save in ${folder} (${messageOf(error)}). Name another folder in --out.`,
    );
  }
}

/** Saves and prints. The results are printed even if they could not be saved. */
export async function deliver(
  results: Results,
  { format = "table", out }: { format?: Format; out?: string },
  audience: View["audience"],
): Promise<void> {
  noteWeakIsolation(results.submissions);
  try {
    if (out !== undefined)
      await (await import("../report/save-results.js")).saveResults(results, out);
  } finally {
    await print(await render(format, results, { screen: screen(), audience }));
  }
  if (process.env.GITHUB_ACTIONS === "true")
    await (await import("./github.js")).reportToGitHub(results, audience);
  if (out !== undefined) note(`Saved the results in ${out}.`);
}

/** A failure of ours is status 2, and its cure is on stderr whatever the format. */
export function requireAllGraded({ submissions }: Results): void {
  const failed = submissions.filter(({ status }) => status === "error");
  if (failed.length === 0) return;
  const reasons = new Set(failed.map(({ problem }) => problem!.message));
  const ids = listSome(failed.map(({ id }) => id));
  throw new SetupError(`Could not grade ${ids}. ${[...reasons].slice(0, 3).join("\n")}`);
}
