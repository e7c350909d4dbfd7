import { SetupError } from "../common/errors.js";
import { listSome } from "../common/words.js";
import { type Format, render } from "../report/formats.js";
import type { View } from "../report/view.js";
import { makeScreen, type Screen } from "../report/terminal/style.js";
import type { Results } from "../results/record.js";
import { note, OWN_COMMAND, print, terminal } from "./console.js";
import { noteWeakIsolation } from "./setup.js";

export function screen(): Screen {
  const { width, color } = terminal();
  return makeScreen(width, color);
}

/** Saves and prints. The results are printed even if `save`, which returns notes, fails. */
export async function deliver(
  results: Results,
  { format = "table" }: { format?: Format },
  audience: View["audience"],
  save?: () => Promise<string[]>,
): Promise<void> {
  noteWeakIsolation(results.submissions);
  let notes: string[] | undefined;
  try {
    notes = await save?.();
  } finally {
    await print(
      await render(format, results, { screen: screen(), audience, command: OWN_COMMAND }),
    );
  }
  if (process.env.GITHUB_ACTIONS === "true")
    (await import("./github.js")).reportToGitHub(results, audience);
  notes?.forEach(note);
}

/** A failure of ours is status 2, and its cure is on stderr whatever the format. */
export function requireAllGraded({ submissions }: Results): void {
  const failed = submissions.filter(({ status }) => status === "error");
  if (failed.length === 0) return;
  const reasons = new Set(failed.map(({ problem }) => problem!.message));
  const ids = listSome(failed.map(({ id }) => id));
  throw new SetupError(`Could not grade ${ids}. ${[...reasons].slice(0, 3).join("\n")}`);
}
