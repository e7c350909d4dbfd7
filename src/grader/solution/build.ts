import type { Submission } from "../../intake/submission.js";
import type { Limits } from "../../results/record.js";
import type { CProgram, MainRun } from "../../runtime/c/program.js";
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

/** `c` is needed for a C submission, and only then. */
export async function buildSolution(
  submission: Submission,
  { limits, plain, lab }: Settings,
  c?: CSupport,
): Promise<Build<Solution>> {
  if (submission.language === "ts") {
    return forgivingPastes(submission, (cleaned) => buildTypeScript(cleaned, { plain }));
  }

  const { toolchain, testcases } = c!;
  const { buildC } = await import("../../runtime/c/build.js");
  const build = await buildC(submission, {
    toolchain,
    limits,
    plain,
    operations: labOf(lab).operations,
  });
  return "program" in build
    ? { ...build, program: withTestcases(build.program, testcases) }
    : build;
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
