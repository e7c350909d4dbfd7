import { availableParallelism } from "node:os";
import { join } from "node:path";
import { BrokenSuite } from "../../common/errors.js";
import { inLanes } from "../../common/lanes.js";
import { functionName, OPERATIONS } from "../../core/signatures.js";
import type { Limits } from "../../results/record.js";
import { withoutPastes } from "../pasted.js";
import { BuildFolder } from "./build-folder.js";
import { requireWorkingToolchain } from "./build.js";
import { describeErrors } from "./diagnostics.js";
import { prepareSources } from "./sources.js";
import type { Toolchain } from "./toolchain.js";

/** The path of each compiled C testcase, by its source file. */
export type CompiledTestcases = Map<string, string>;

/** Through the harness, which notes the operation under way and then calls the solution. */
const THROUGH_HARNESS = OPERATIONS.map((op) => `-D${functionName(op)}=testcase_${op}`);

/** Builds the lab's kind of testcase once, as a shared object that runs beside any solution. */
export async function buildTestcases(
  testcases: string[],
  given: Map<string, string>,
  options: { toolchain: Toolchain; limits: Limits },
): Promise<CompiledTestcases> {
  const compiled: CompiledTestcases = new Map();
  if (testcases.length === 0) return compiled;
  const files = new Map([...given].map(([path, text]) => [path, withoutPastes(text, "c")]));
  const sources = prepareSources({ language: "c", main: "", files, links: [], warnings: [] });
  const folder = new BuildFolder(options.toolchain, sources.files);
  folder.flags.push(...THROUGH_HARNESS);

  await inLanes([...testcases.entries()], availableParallelism(), async ([index, file]) => {
    const output = `testcase-${index}.so`;
    const { failed, stderr } = await folder.link([file], output, { withLibc: true });
    if (failed) {
      await requireWorkingToolchain(options);
      const { message } = describeErrors(stderr, folder);
      throw new BrokenSuite(`The testcase ${file} does not compile. Fix it:\n${message}`);
    }
    compiled.set(file, join(folder.path, output));
  });
  return compiled;
}
