// Lists the mechanical mutants of two correct C solutions that pass both the suite and explore.
//
//   npm run eval:mutants -- [COUNT] [SEED]
//
// COUNT mutants are made of each solution, and each has one small edit. Many edits break no rule, so
// each survivor is printed, for someone to read.

import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { shippedPath } from "../src/common/package.js";
import { makeScratch } from "../src/common/scratch.js";
import { codeOnly, lineFinder } from "../src/intake/code/blank.js";
import type { Results, SubmissionResult } from "../src/results/record.js";
import { survivalOf } from "../src/results/survival.js";

const SOLUTIONS = {
  reference: "native/reference/simplefs-ops.c",
  heap: "test/fixtures/solutions/on-the-heap.c",
};

/** What to look for, and what may take its place. `$&` is the piece that was found. */
const EDITS: [RegExp, string[]][] = [
  [/(?<= )[<>]=?(?= )/g, ["<", "<=", ">", ">="]],
  [/(?<= )[=!]=(?= )/g, ["==", "!=", "<=", ">="]],
  [/(?<= )(&&|\|\|)(?= )/g, ["&&", "||"]],
  [/(?<= )[-+*/%](?==? )/g, ["+", "-"]],
  [/\+\+|--/g, ["++", "--"]],
  [
    /\b(\d+|BLOCKSIZE|(MAX|NUM)_\w+|offset|nbytes|end)\b(?=[ ;)\],])(?<![.>]\w+|int \w+)/g,
    ["($& + 1)", "($& - 1)"],
  ],
  [/(?<=^ +|\) )(?!int |char |struct |if |for |while |else )[a-z][^;{}\n]*;$/gm, [";"]],
];

interface Mutant {
  id: string;
  source: string;
  edit: string;
}

function mutantsOf(name: string, source: string): Mutant[] {
  const [code, lineAt] = [codeOnly(source, "c"), lineFinder(source)];
  const all = EDITS.flatMap(([pattern, replacements]) =>
    [...code.matchAll(pattern)].flatMap(({ 0: piece, index }) =>
      replacements
        .filter((each) => each !== piece)
        .map((each) => {
          const mutated =
            source.slice(0, index) + each.replace("$&", piece) + source.slice(index + piece.length);
          const line = lineAt(index);
          const [before, after] = [source, mutated].map((text) =>
            text.split("\n")[line - 1]!.trim(),
          );
          return { source: mutated, edit: `line ${line}\n  - ${before}\n  + ${after}` };
        }),
    ),
  );
  return all.map((mutant, at) => ({ ...mutant, id: `${name}-${at}` }));
}

const scratch = makeScratch();

function grade(mutants: Mutant[], folder: string, ...flags: string[]): SubmissionResult[] {
  for (const { id, source } of mutants) {
    mkdirSync(join(scratch.path, folder, id), { recursive: true });
    writeFileSync(join(scratch.path, folder, id, "simplefs-ops.c"), source);
  }
  const command = [shippedPath("bin", "simplefs-grader.js"), "grade", folder, ...flags];
  const { stdout, stderr } = spawnSync(
    process.execPath,
    [...command, "--jobs", "1", "--format", "json"],
    {
      cwd: scratch.path,
      encoding: "utf8",
      maxBuffer: 1 << 30,
    },
  );
  if (!stdout) throw new Error(`The mutants were not graded: ${stderr}`);
  return (JSON.parse(stdout) as Results).submissions;
}

const [count = 150, seed = 1] = process.argv.slice(2).map(Number);
const mutants = Object.entries(SOLUTIONS).flatMap(([name, path]) => {
  const all = mutantsOf(name, readFileSync(shippedPath(path), "utf8"));
  const length = Math.min(count, all.length);
  const some = fc.shuffledSubarray(all, { minLength: length, maxLength: length });
  return fc.sample(some, { seed, numRuns: 1, unbiased: true })[0]!;
});
const mutantOf = (id: string): Mutant => mutants.find((each) => each.id === id)!;

// The mutants that hang would spend most of the run waiting for the usual limit.
const built = grade(mutants, "all", "--cpu-limit", "0.1").filter(
  ({ status }) => status === "graded",
);
const passing = built
  .filter(({ score, maxScore }) => score === maxScore)
  .map(({ id }) => mutantOf(id));
console.log(
  `Of ${mutants.length} mutants, ${built.length} build, and ${passing.length} pass the suite.`,
);

const explored = grade(passing, "passing", "--explore");
for (const result of explored) {
  const rules = result.discoveries?.map(({ explanation, needs }) =>
    [explanation.rule, needs ?? []].flat().join(" "),
  );
  console.log(
    `${result.id} ${survivalOf(result)} ${rules?.join(", ")}: ${mutantOf(result.id).edit}`,
  );
}
const left = explored.filter((each) => survivalOf(each) !== "broken");
console.log(
  `explore finds a bug in ${explored.length - left.length}, which leaves ${left.length} to read.`,
);
scratch.remove();
