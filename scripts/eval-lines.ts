// Measures how often "Fix this first" names a line that has to change.
//
//   npm run eval:lines -- FOLDER [--all]
//
// FOLDER has a folder for each buggy solution, and a labels.json with the true lines of each.
// Each miss is printed, or with --all each solution.

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { functionsIn } from "../src/intake/code/functions.js";
import { viewFailures } from "../src/results/failure-view.js";
import type { Results, SourceLocation, SubmissionResult } from "../src/results/record.js";
import { forStudent } from "../src/results/redact.js";

type Labels = Record<string, { bug: string; lines: SourceLocation[] }>;

function gradeAll(folders: string[]): SubmissionResult[] {
  return folders.map((folder) => {
    const command = ["bin/simplefs-grader.js", "check", folder, "--format", "json"];
    const { stdout, stderr } = spawnSync(process.execPath, command, {
      encoding: "utf8",
      maxBuffer: 1 << 28,
    });
    if (!stdout) throw new Error(`${folder} was not graded: ${stderr}`);
    return (JSON.parse(stdout) as Results).submissions[0]!;
  });
}

const [folder = "test/fixtures/bugs/held-out", option] = process.argv.slice(2);
const labels = Object.entries(
  JSON.parse(readFileSync(join(folder, "labels.json"), "utf8")) as Labels,
);
const results = gradeAll(labels.map(([name]) => join(folder, name)));
const counts = { exact: 0, shown: 0, firstLineOnly: 0 };

labels.forEach(([name, { bug, lines }], at) => {
  const submission = forStudent(results[at]!);
  const lead = viewFailures(submission).causes[0]?.lead;
  const { location } = lead ?? {};
  const trail =
    submission.tests.find((test) => test.name === lead?.test.name)?.explanation?.trail ?? [];
  const isTrue = (place?: SourceLocation): boolean =>
    lines.some(({ file, line }) => file === place?.file && line === place.line);
  const text = submission.files?.find(({ path }) => path === location?.file)?.text ?? "";
  const isHeading = functionsIn(text).some(({ line }) => line === location?.line);
  const isShown = [location, ...trail].some(isTrue);
  counts.exact += +isTrue(location);
  counts.shown += +isShown;
  counts.firstLineOnly += +(!location || (isHeading && trail.length === 0));
  if (isTrue(location) && option !== "--all") return;

  const verdict = isTrue(location) ? "found" : isShown ? "only in the trail" : "missed";
  console.log(`${name}: ${verdict}. ${bug}`);
  console.log(`  true lines: ${lines.map(({ file, line }) => `${file}:${line}`).join(", ")}`);
  console.log(
    `  ${lead?.message}\n  location: ${location?.file}:${location?.line}, ${lead?.blame ?? "with no more said"}`,
  );
  for (const { file, line, what } of trail) console.log(`    ${file}:${line}  ${what}`);
});

const share = (count: number): string =>
  `${count} of ${labels.length} (${Math.round((100 * count) / labels.length)}%)`;
console.log(`The location is a true line: ${share(counts.exact)}`);
console.log(`The lines shown include one: ${share(counts.shown)}`);
console.log(`Only a function's first line, or none: ${share(counts.firstLineOnly)}`);
