import { availableParallelism } from "node:os";
import { execa } from "execa";
import { expect, test } from "vitest";
import { describeC } from "../support/c.js";
import { repeats } from "../support/repeats.js";
import { ROOT, workspace } from "../support/workspace.js";

describeC("the example class", () => {
  const runs = repeats(2, 20);
  test(`gets the same verdicts ${runs} times in a row while every core is kept busy`, async () => {
    const verdicts = async () => {
      const { results } = await workspace().json(["grade", `${ROOT}/submissions`]);
      return results.submissions.map(({ id, status, tests }) => [
        id,
        status,
        ...tests.map((each) => each.status),
      ]);
    };
    const quiet = await verdicts();
    expect(quiet.flat()).toContain("timeout");

    const spin = "for (const until = Date.now() + 30 * 60_000; Date.now() < until; );";
    const load = Array.from({ length: availableParallelism() }, () =>
      execa(process.execPath, ["-e", spin], { reject: false }),
    );
    try {
      for (let run = 0; run < runs; run++) expect(await verdicts()).toEqual(quiet);
    } finally {
      for (const each of load) each.kill("SIGKILL");
    }
  });
});
