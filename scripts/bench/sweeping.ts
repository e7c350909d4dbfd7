// The sweep of a C solution by itself, beside a plain loop that makes the same calls.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { shippedPath } from "../../src/common/package.js";
import { DEFAULT_LIMITS, type Settings } from "../../src/grader/settings.js";
import { referenceSolution } from "../../src/grader/solution/reference.js";
import { withSolution, withTooling } from "../../src/grader/solution/unscored.js";
import { labOf } from "../../src/oracle/lab.js";
import { BOUNDS } from "../../src/oracle/sweep/bounds.js";
import { treesFor } from "../../src/oracle/sweep/trees.js";
import { encodeTree } from "../../src/runtime/screen.js";

const SETTINGS: Settings = {
  limits: { ...DEFAULT_LIMITS, cpuSeconds: 60 },
  ignoreWhitespace: false,
  sandbox: "if-offered",
  sanitize: false,
};

interface Sweeps {
  calls: number;
  screened: () => Promise<void>;
  unjudged: () => Promise<void>;
}

/** Both run the reference, which is compiled without optimisation, as every solution is. */
export async function withSweeps<T>(
  folder: string,
  use: (sweeps: Sweeps) => Promise<T>,
): Promise<T> {
  const trees = treesFor(labOf(), BOUNDS.full, "benchmark");
  const calls = trees.reduce((sum, { size }) => sum + size, 0);
  const requireAll = (made: number): void => {
    if (made !== calls) throw new Error(`${made} calls were made, and not ${calls}.`);
  };
  const files = trees.map((tree, at) => {
    writeFileSync(join(folder, `tree-${at}`), Buffer.concat(encodeTree(tree)));
    return `tree-${at}`;
  });
  const run = execa({ cwd: folder });
  const flags = ["-std=gnu17", "-w", "-I", shippedPath("native", "include")];
  await run("gcc", [...flags, "-c", shippedPath("native", "reference", "simplefs-ops.c")]);
  await run("gcc", [
    ...flags,
    "-O2",
    shippedPath("scripts", "bench", "unjudged.c"),
    "simplefs-ops.o",
    "-o",
    "unjudged",
  ]);

  const reference = await referenceSolution("c");
  return withTooling(SETTINGS, undefined, (tooling) =>
    withSolution(reference, tooling, ({ program }) =>
      use({
        calls,
        async screened() {
          let made = 0;
          for (const tree of trees) made += (await program.screen(tree, SETTINGS.limits)).calls;
          requireAll(made);
        },
        unjudged: async () => requireAll(Number((await run("./unjudged", files)).stdout)),
      }),
    ),
  );
}
