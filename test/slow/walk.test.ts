// The instructors' page, run as it is written.

import { chmodSync, cpSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test } from "vitest";
import { runIn } from "../kit/support.js";
import { BIN, ROOT, workspace } from "../support/workspace.js";

test("a lab, from start to end", async () => {
  const page = readFileSync(join(ROOT, "docs/instructors.md"), "utf8");
  const [walk] = /## A lab, from start to end[^]*?\n## /.exec(page);
  const script = [...walk.matchAll(/```sh\n([^]*?)```/g)].map(([, block]) => block).join("");
  const space = workspace({
    "bin/simplefs-grader": `#!/bin/sh\nexec "${process.execPath}" "${BIN}" "$@"\n`,
  });
  chmodSync(space.path("bin/simplefs-grader"), 0o755);
  cpSync(join(ROOT, "submissions"), space.path("clone/submissions"), { recursive: true });

  const { stdout, stderr } = await runIn(
    space.path("clone"),
    ["bash", "-c", `trap 'echo "status $?: $BASH_COMMAND"' ERR\n${script}`],
    { PATH: space.path("bin") + delimiter + process.env.PATH },
  );
  expect(stdout.match(/^status .*/gm), stderr).toEqual([
    expect.stringMatching(/^status 1: simplefs-grader compare/),
  ]);
  expect(stderr).toMatch(/example-hang: \d+ → 100, other files/);
  expect(stderr).toMatch(/example-syntax-error: 0 → 90, other files, with a repair/);
  expect(space.read("os-lab/results/canvas-gradebook.csv")).toContain("example-hang,A,20\n");
});
