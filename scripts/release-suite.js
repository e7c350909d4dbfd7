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
const digests = existsSync(LIST) ? JSON.parse(readFileSync(LIST, "utf8")) : {};
for (const path of paths.trim().split("\n")) {
  const digest = createHash("sha256")
    .update(git("show", `${commit}:${path}`))
    .digest("hex");
  digests[path] = [...new Set([...(digests[path] ?? []), digest.slice(0, 12)])];
}
writeFileSync(LIST, `${JSON.stringify(digests, null, 2)}\n`);
