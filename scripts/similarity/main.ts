// npm run eval:similar [-- SEED]: how copies rank, and how often honest work is flagged.
// It exits with 1 if an independent pair is flagged, or outranks a whole copy.

import { loadParsers } from "../../src/similar/parser.js";
import { loadCorpus } from "./corpus.js";
import { DISGUISES } from "./disguises.js";
import { Evaluation } from "./evaluate.js";

const seed = Number(process.argv[2] ?? 1);
const parsers = await loadParsers();
const [tuning, heldOut, typeScript] = [
  loadCorpus("tuning", "c"),
  loadCorpus("held-out", "c"),
  loadCorpus("held-out", "ts"),
];

for (const [title, solutions, sources] of [
  ["C, for tuning", tuning, tuning],
  ["C, held out, in a class with those", [...tuning, ...heldOut], heldOut],
  ["TypeScript, held out", typeScript, typeScript],
] as const) {
  const evaluation = new Evaluation([...solutions], parsers, seed);
  const rows = evaluation.plant([...sources]);
  const { classes, falseFlags, highestScore } = evaluation.withoutCopies(200);
  console.log(`\n${title}: ${sources.length} solutions, in a class of ${solutions.length}`);
  console.table(Object.fromEntries(rows.map(({ kind, ...row }) => [kind, row])));
  console.log(`The highest independent pair scores ${highestScore.toFixed(2)}.`);
  console.log(`${classes} classes of all sizes with no copy in them have ${falseFlags} flags.`);
  const isWrong = rows.some(
    (row) => row.falseFlags > 0 || (row.kind in DISGUISES && row.worstRank > 1),
  );
  if (isWrong || falseFlags > 0) process.exitCode = 1;
}
