// Explores a built solution. One in C is also built with a pattern in unset memory, and with the sanitizers.

import type { Submission } from "../../intake/submission.js";
import { explore, type Explored, type ExploreOptions } from "../../oracle/explore/explore.js";
import type { Finding } from "../../results/record.js";
import type { CBuildOptions } from "../../runtime/c/build.js";
import { haltingOnReports } from "../../runtime/c/halt-on-report.js";
import type { CProgram } from "../../runtime/c/program.js";
import type { Toolchain } from "../../runtime/c/toolchain.js";
import type { Program } from "../../runtime/runtime.js";
import { thisTool } from "../identity.js";

const MOST_WARNINGS = 5;

/** `toolchain` is for a C solution, and only then. */
export async function exploreSolution(
  submission: Submission,
  program: Program,
  options: ExploreOptions,
  toolchain?: Toolchain,
): Promise<Explored> {
  const graderBuild = thisTool().build!;
  if (!toolchain) return explore(program, { ...options, graderBuild, bound: "small" });

  const { buildC } = await import("../../runtime/c/build.js");
  const build = async (how: Partial<CBuildOptions>): Promise<CProgram | undefined> => {
    const { limits, lab } = options;
    const built = await buildC(submission, {
      toolchain,
      limits,
      operations: lab.operations,
      ...how,
    });
    return "program" in built ? built.program : undefined;
  };
  const overReads = new Map<string, Finding>();
  const noteOverRead = ({ message, location }: Finding): void => {
    // A report is only text that the solution printed, so even its file's name is checked.
    if (!location || !submission.files.has(location.file)) return;
    const key = `${location.file}:${location.line}`;
    if (!overReads.has(key)) overReads.set(key, { message: `${message}.`, location });
  };
  const patterned = build({ patterned: true });
  const sanitized = toolchain.sanitizingHarness
    ? build({ sanitize: true }).then((built) => built && haltingOnReports(built, noteOverRead))
    : undefined;
  const builds = Promise.allSettled([patterned, sanitized]);
  try {
    const explored = await explore(program, {
      ...options,
      graderBuild,
      bound: "full",
      patterned,
      sanitized,
    });
    if (overReads.size > 0)
      explored.sweep.warnings = [...overReads.values()].slice(0, MOST_WARNINGS);
    return explored;
  } finally {
    for (const each of await builds) if (each.status === "fulfilled") await each.value?.close();
  }
}
