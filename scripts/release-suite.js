// Adds the shipped suite's files, as they were at a release, to src/grader/suite/released.json. Run it
// before the first change to the suite after a release: node scripts/release-suite.js COMMIT

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";

const LIST = new URL("../src/grader/suite/released.json", import.meta.url);
const commit = process.argv[2];
if (!commit) throw new Error("Name the release's commit.");

const git = (...args) => execFileSync("git", args, { encoding: "utf8" });
const paths = git("ls-tree", "-r", "--name-only", commit, "testcases", "expected_output");
const digests = new Set(existsSync(LIST) ? JSON.parse(readFileSync(LIST, "utf8")) : []);
// The list goes into every students' kit, so it holds no name of a hidden testcase.
for (const path of paths.trim().split("\n")) {
  const text = git("show", `${commit}:${path}`);
  digests.add(createHash("sha256").update(`${path}\0${text}`).digest("hex").slice(0, 12));
}
writeFileSync(LIST, `${JSON.stringify([...digests].sort(), null, 2)}\n`);
