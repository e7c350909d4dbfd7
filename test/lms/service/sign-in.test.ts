// Signing in on a terminal, which util-linux's `script` provides.

import { execa } from "execa";
import { expect, test } from "vitest";
import { PASSWORD, TOKEN } from "../../support/fake-moodle/index.js";
import { BIN } from "../../support/workspace.js";
import { moodleCourse } from "./support.js";

test.runIf(process.platform === "linux").each([
  [PASSWORD, 0, /0\/1[^]*1 fetched/],
  ["wrong horse", 2, /Check the name and the password.*single sign-on/],
])(
  "with no token it asks for a password, and does not show %j",
  async (password, status, message) => {
    const { site, space } = await moodleCourse([{ score: 4 }]);
    const command = `"${process.execPath}" "${BIN}" pull "${site.page}" class`;
    const env = { MOODLE_TOKEN: undefined, TERM: "xterm" };
    const child = execa("script", ["-qec", command, "/dev/null"], {
      cwd: space.dir,
      env,
      reject: false,
    });
    let shown = "";
    child.stdout.on("data", (chunk) => {
      const hadAsked = shown.includes("Username:");
      shown += chunk;
      if (!hadAsked && shown.includes("Username:")) child.stdin.write(`teacher\r${password}\r`);
    });
    expect((await child).exitCode, shown).toBe(status);
    expect(shown).toMatch(message);
    expect(shown).toContain("teacher");
    for (const secret of ["horse", TOKEN]) expect(shown).not.toContain(secret);
  },
);
