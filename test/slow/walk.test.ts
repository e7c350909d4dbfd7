// The instructors' page, run as it is written, with the fake Moodle as its site.

import { chmodSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test } from "vitest";
import { runIn } from "../kit/support.js";
import { fakeMoodle, TOKEN } from "../support/fake-moodle/index.js";
import { CORRECT_TS } from "../support/solutions.js";
import { BIN, ROOT, workspace } from "../support/workspace.js";

const DUE = 1_700_000_000;

test("a lab, from start to end", async () => {
  const page = readFileSync(join(ROOT, "docs/instructors.md"), "utf8");
  const [walk] = /## A lab, from start to end[^]*?\n## /.exec(page);
  const [firstRound, secondRound] = walk
    .split("### 6.")
    .map((part) => [...part.matchAll(/```sh\n([^]*?)```/g)].map(([, block]) => block).join(""));
  expect(firstRound + secondRound, "an address other than the fake's").not.toContain("://");
  const space = workspace({
    "bin/simplefs-grader": `#!/bin/sh\nexec "${process.execPath}" "${BIN}" "$@"\n`,
  });
  chmodSync(space.path("bin/simplefs-grader"), 0o755);

  const students = [78, 79, 80].map((id) => ({ id, idnumber: `123456${id}` }));
  const site = await fakeMoodle(students, { duedate: DUE });
  const handIn = (id, source, time) => site.handIn(id, { "simplefs-ops.ts": source }, { time });
  handIn(78, CORRECT_TS, DUE + 60);
  handIn(79, CORRECT_TS.replace(/\}\n$/, ""), DUE);
  handIn(80, "export function (", DUE);
  async function run(folder, script) {
    const { stdout, stderr } = await runIn(
      folder,
      ["bash", "-c", `trap 'echo "status $?: $BASH_COMMAND"' ERR\n${script}`],
      {
        PATH: space.path("bin") + delimiter + process.env.PATH,
        ADDRESS: site.page,
        MOODLE_TOKEN: TOKEN,
      },
    );
    return { failures: stdout.match(/^status .*/gm), stderr };
  }
  const grades = () => students.map(({ id }) => site.gradebook.get(id));

  const first = await run(space.dir, firstRound);
  expect(first.failures, first.stderr).toBeNull();
  expect(grades()).toEqual([22.5, 3, 4]);

  site.student(80).extension = DUE + 600;
  handIn(80, CORRECT_TS, DUE + 300);
  const second = await run(space.path("os-lab"), secondRound);
  expect(second.failures, second.stderr).toEqual([
    expect.stringMatching(/^status 1: simplefs-grader compare/),
  ]);
  expect(grades()).toEqual([24.5, 21, 24]);
});
