import { loadCorpus } from "../../scripts/similarity/corpus.js";
import { DISGUISES } from "../../scripts/similarity/disguises.js";
import { Random } from "../../scripts/similarity/editing.js";
import { loadParsers } from "../../src/similar/parser.js";

export const parsers = await loadParsers();

const byId = (solutions) => Object.fromEntries(solutions.map(({ id, text }) => [id, text]));

/** Independent solutions, by id. */
export const C = byId(loadCorpus("tuning", "c"));
export const MORE_C = byId(loadCorpus("held-out", "c"));
export const TS = byId(loadCorpus("held-out", "ts"));

export const tools = (language = "c", seed = 7) => ({
  language,
  parse: parsers[language],
  random: new Random(seed),
});

export const disguised = (source, language, seed) => DISGUISES.all(source, tools(language, seed));

/** A folder for each student. */
export function classOf(solutions, { folder = "submissions", language = "c" } = {}) {
  return Object.fromEntries(
    Object.entries(solutions).map(([id, text]) => [
      `${folder}/${id}/simplefs-ops.${language}`,
      text,
    ]),
  );
}

export async function similar(space, ...args) {
  const result = await space.run(["similar", ...args, "--format", "json"]);
  if (result.exitCode !== 0) throw new Error(result.stderr);
  const found = JSON.parse(result.stdout);
  const pair = (a, b) =>
    found.pairs.find((each) => [a, b].every((id) => each.a === id || each.b === id));
  const reason = (id) => found.skipped.find((each) => each.id === id)?.reason;
  return { ...found, pair, reason, stderr: result.stderr };
}
