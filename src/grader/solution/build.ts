import type { Submission } from "../../intake/submission.js";
import type { Limits } from "../../results/record.js";
import type { CProgram, MainRun } from "../../runtime/c/program.js";
import type { Toolchain } from "../../runtime/c/toolchain.js";
import { forgivingPastes } from "../../runtime/pasted.js";
import type { Build, Program } from "../../runtime/runtime.js";
import { buildTypeScript } from "../../runtime/ts/program.js";
import { labOf } from "../../spec/lab.js";
import type { Settings } from "../settings.js";
import type { CSupport } from "./c-support.js";

/** A built submission, in either language. */
export interface Solution extends Program {
  /** Runs one of the lab's C testcases. Only a C solution can. */
  runC?(file: string, limits: Limits): Promise<MainRun>;
}

/** `c` is needed for a C submission, and only then. `begun` is its build, if that is under way. */
export async function buildSolution(
  submission: Submission,
  settings: Settings,
  c?: CSupport,
  begun = buildProgram(submission, settings, c?.toolchain),
): Promise<Build<Solution>> {
  const build = await begun;
  if (submission.language === "ts" || "problem" in build) return build;
  return { ...build, program: withTestcases(build.program as CProgram, c!.testcases) };
}

/** The part of building that needs no suite. */
export async function buildProgram(
  submission: Submission,
  { limits, plain, lab }: Settings,
  toolchain?: Toolchain,
): Promise<Build> {
  if (submission.language === "ts") {
    return forgivingPastes(submission, (cleaned) => buildTypeScript(cleaned, { plain }));
  }
  const { buildC } = await import("../../runtime/c/build.js");
  const { operations } = labOf(lab);
  return buildC(submission, { toolchain: toolchain!, limits, plain, operations });
}

export function withTestcases(program: CProgram, testcases: CSupport["testcases"]): Solution {
  return {
    run: (...args) => program.run(...args),
    answerAll: (...args) => program.answerAll(...args),
    locate: (places) => program.locate(places),
    runC: (file, limits) => program.runMain(testcases.get(file)!, limits),
    close: () => program.close(),
  };
}
