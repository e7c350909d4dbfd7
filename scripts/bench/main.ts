// npm run bench [-- ROW...]: each row is a ratio of two things that are timed side by side.

import { readdirSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { basename, join } from "node:path";
import type { ResultPromise } from "execa";
import { shippedPath } from "../../src/common/package.js";
import { makeScratch } from "../../src/common/scratch.js";
import { writeClass, writeCTestcases } from "./fixtures.js";
import { peakMegabytes, seconds, sideBySide, start } from "./measure.js";
import { withSweeps } from "./sweeping.js";
import { whileWatching } from "./watching.js";

const CLASS_SIZE = 200;
const ROUNDS = 3;
const TARGETS = { timesGcc: 3, timesFasterThanNodes: 15, timesBareNode: 11, megabytes: 700 };
const cores = availableParallelism();
const folder = makeScratch().path;
// What earlier runs of the benchmark left in the cache must not count.
process.env.XDG_CACHE_HOME = join(folder, "cache");
const include = shippedPath("native", "include");

const grader = (...args: string[]): ResultPromise =>
  start([process.execPath, shippedPath("bin", "simplefs-grader.js"), ...args], folder);
const bareNode = (): ResultPromise => start([process.execPath, "-e", "0"], folder);
const shell = (script: string, ...args: string[]): ResultPromise =>
  start(["bash", "-c", script, ...args], folder);

/** Through xargs, which starts a process for far less than Node does. */
function onAllCores(command: string, items: string[]): ResultPromise {
  writeFileSync(join(folder, "items"), items.join("\0"));
  return shell(`xargs -0 -P ${cores} -I @ ${command} < items`, process.execPath, include);
}

function report(
  work: string,
  ours: number,
  beside: string,
  theirs: number,
  ratio: string,
  target = "",
): void {
  const time = (value: number): string => `${value.toPrecision(3)} s`;
  console.log(`| ${work} | ${time(ours)} | ${beside}: ${time(theirs)} | ${ratio} | ${target} |`);
}

const atMost = (target: number, value: number, unit = "times"): string =>
  `at most ${target} ${unit}${value <= target ? "" : ", missed"}`;
const atLeast = (target: number, value: number): string =>
  `at least ${target} times${value >= target ? "" : ", missed"}`;

const inC = writeClass(join(folder, "c"), "c", CLASS_SIZE);
const inTs = writeClass(join(folder, "ts"), "ts", CLASS_SIZE);

const ROWS: Record<string, () => Promise<void>> = {
  async lab() {
    writeCTestcases(join(folder, "kit"));
    const suite = ["--testcases", "kit", "--expected", "kit"];
    await grader("expect", ...suite);
    const sample = inC.slice(0, 6);
    const script = `for student; do for testcase in kit/*.c; do
      gcc -w -I "$0/include" "$testcase" "$student/simplefs-ops.c" "$0/simplefs-disk.c" && ./a.out > out
      diff -w -B out "\${testcase%.c}.out"; done; done; true`;
    const [ours, some] = await sideBySide(ROUNDS, [
      () => grader("grade", "c", ...suite),
      () => shell(script, shippedPath("native"), ...sample),
    ]);
    const theirs = (some! * CLASS_SIZE) / sample.length;
    report(
      "200 in C, 8 C testcases",
      ours!,
      "the lab's method",
      theirs,
      `${(theirs / ours!).toFixed(1)} times faster`,
    );
  },

  async c() {
    const [ours, floor] = await sideBySide(ROUNDS, [
      () => grader("grade", "c"),
      () => onAllCores('gcc -w -I "$1" -c @/simplefs-ops.c -o /dev/null', inC),
    ]);
    report(
      "200 in C, the suite",
      ours!,
      "`gcc -c` of each",
      floor!,
      `${(ours! / floor!).toFixed(2)} times`,
      atMost(TARGETS.timesGcc, ours! / floor!),
    );
  },

  async ts() {
    const testcases = readdirSync(shippedPath("expected_output"), { recursive: true }).filter(
      (file) => String(file).endsWith(".out"),
    );
    const sample = new Array<string>(200).fill("0");
    const [ours, some] = await sideBySide(ROUNDS, [
      () => grader("grade", "ts"),
      () => onAllCores('"$0" -e @', sample),
    ]);
    const theirs = (some! * CLASS_SIZE * testcases.length) / sample.length;
    report(
      "200 in TypeScript, the suite",
      ours!,
      "`node -e 0` for each testcase",
      theirs,
      `${(theirs / ours!).toFixed(1)} times faster`,
      atLeast(TARGETS.timesFasterThanNodes, theirs / ours!),
    );
  },

  async check() {
    const [bare, ...ours] = await sideBySide(21, [
      bareNode,
      () => grader("check", inTs[0]!),
      () => grader("check", inC[0]!),
    ]);
    ["TypeScript", "C"].forEach((language, index) => {
      report(
        `\`check\` in ${language}`,
        ours[index]!,
        "`node -e 0`",
        bare!,
        `${(ours[index]! / bare!).toFixed(1)} times`,
        atMost(TARGETS.timesBareNode, ours[index]! / bare!),
      );
    });
  },

  async watch() {
    for (const [language, student] of Object.entries({ TypeScript: inTs[0]!, C: inC[0]! })) {
      const [[bare, warm], [, cancelling]] = await whileWatching(
        student,
        folder,
        async ({ save, hang }) =>
          [await sideBySide(21, [bareNode, save]), await sideBySide(5, [hang, save])] as const,
      );
      for (const [when, ours] of Object.entries({
        "a save": warm!,
        "a save that ends a hang": cancelling!,
      })) {
        const ratio = `${(ours / bare!).toFixed(1)} times`;
        report(`\`--watch\` in ${language}, from ${when}`, ours, "`node -e 0`", bare!, ratio);
      }
    }
  },

  async explore() {
    const explore = (): ResultPromise => grader("explore", shippedPath("native", "reference"));
    // The first run builds the sanitizers' harness, and works the cases out.
    await explore();
    await withSweeps(folder, async ({ calls, screened, unjudged }) => {
      const [loop, ...ours] = await sideBySide(5, [unjudged, screened, explore]);
      [`Sweeping C, ${calls.toLocaleString("en")} calls`, "All of `explore` in C"].forEach(
        (work, at) => {
          report(
            work,
            ours[at]!,
            "those calls unjudged",
            loop!,
            `${(ours[at]! / loop!).toFixed(1)} times`,
          );
        },
      );
    });
  },

  async adjust() {
    let round = 0;
    const grade = (...args: string[]): ResultPromise =>
      grader("grade", "ts", "--out", `adjusted-${round}`, ...args);
    const rows = inTs.map((student) => `${basename(student)},-1,Style marks\n`);
    writeFileSync(join(folder, "marks.csv"), `id,add,comment\n${rows.join("")}`);
    const [first, again] = await sideBySide(ROUNDS, [
      () => (round++, grade()),
      () => grade("--adjustments", "marks.csv"),
    ]);
    report(
      "Adjusting all 200 in TypeScript, with `--out`",
      again!,
      "their first run",
      first!,
      `${(again! / first!).toFixed(2)} of it`,
    );
  },

  async similar() {
    // TypeScript, since it is the quicker to grade. They are all much alike, which makes most pairs.
    for (const size of [500, 5000]) writeClass(join(folder, `alike-${size}`), "ts", size);
    const compare = (size: number): ResultPromise =>
      grader("similar", `alike-${size}`, "--out", `alike-${size}-out`);
    const [small, grading] = await sideBySide(1, [
      () => compare(500),
      () => grader("grade", "alike-500"),
    ]);
    report(
      "`similar` on 500, with `--out`",
      small!,
      "grading them",
      grading!,
      `${(small! / grading!).toFixed(2)} of it`,
    );
    let peak = 0;
    const large = await seconds(async () => (peak = await peakMegabytes(compare(5000))));
    report(
      "`similar` on 5,000",
      large,
      "500",
      small!,
      `${(large / small!).toFixed(1)} times, in ${Math.round(peak)} MB`,
    );
  },

  async scale() {
    let peak = 0;
    const timeFor = (size: number): Promise<number> => {
      const name = `class-${size}`;
      writeClass(join(folder, name), "ts", size);
      return seconds(
        async () => (peak = await peakMegabytes(grader("grade", name, "--out", `${name}-out`))),
      );
    };
    const [small, large] = [await timeFor(500), await timeFor(5000)];
    report(
      "5,000 in TypeScript, with `--out`",
      large,
      "500",
      small,
      `${(large / small).toFixed(1)} times, in ${Math.round(peak)} MB`,
      atMost(TARGETS.megabytes, peak, "MB"),
    );
  },
};

// The harness is built once for each machine, not for each class.
await grader("check", inC[0]!);
console.log(`${cores} cores of ${cpus()[0]?.model}, Node ${process.version}\n`);
console.log("| Work | Time | Beside | Ratio | Target |\n| --- | --- | --- | --- | --- |");
const wanted = process.argv.slice(2);
for (const [name, measure] of Object.entries(ROWS)) {
  if (wanted.length === 0 || wanted.includes(name)) await measure();
}
