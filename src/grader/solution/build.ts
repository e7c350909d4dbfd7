import type { Submission } from "../../intake/submission.js";
import type { Limits } from "../../results/record.js";
import type { CProgram, MainRun } from "../../runtime/c/program.js";
import type { Toolchain } from "../../runtime/c/toolchain.js";
import { forgivingPastes } from "../../runtime/pasted.js";
import type { Build, Program } from "../../runtime/runtime.js";
import { buildTypeScript } from "../../runtime/ts/program.js";
import { labOf } from "../../oracle/lab.js";
import type { Settings } from "../settings.js";
import type { CSupport } from "./c-support.js";

/** A built submission, in either language. */
export interface Solution extends Program {
  /** Runs one of the lab's C testcases. Only a C solution can. */
  runC?(file: string, limits: Limits): Promise<MainRun>;
}

/** A C solution's build, which a worker begins while it still grades an earlier submission. */
export type CBuilding = Promise<Build<CProgram>>;

/** `c` is needed for a C submission, and only then. `begun` is its build, if that is under way. */
export async function buildSolution(
  submission: Submission,
  settings: Settings,
  c?: CSupport,
  begun?: CBuilding,
): Promise<Build<Solution>> {
  if (submission.language === "ts") {
    return forgivingPastes(submission, buildTypeScript);
  }
  const { toolchain, testcases } = c!;
  const build = await (begun ?? beginCBuild(submission, settings, toolchain));
  return "program" in build
    ? { ...build, program: withTestcases(build.program, testcases) }
    : build;
}

export async function beginCBuild(
  submission: Submission,
  { limits, lab }: Settings,
  toolchain: Toolchain,
): CBuilding {
  const { buildC } = await import("../../runtime/c/build.js");
  return buildC(submission, { toolchain, limits, operations: labOf(lab).operations });
}

export function withTestcases(program: CProgram, testcases: CSupport["testcases"]): Solution {
  return {
    run: (...args) => program.run(...args),
    answerAll: (...args) => program.answerAll(...args),
    screen: (...args) => program.screen(...args),
    locate: (places) => program.locate(places),
    instrumented: () => program.instrumented(),
    runC: (file, limits) => program.runMain(testcases.get(file)!, limits),
    close: () => program.close(),
  };
}
