// Adds the shapes of a real site's answers to the file that the tests' fake Moodle is held to. It
// keeps no values. Load it into each process that talks to the site:
//
//   NODE_OPTIONS="--import $PWD/scripts/moodle/record-shapes.js" node scripts/moodle/round-trip.js …

import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { kindOf, shapeOf } from "./shapes.js";

const FILE = new URL("../../test/support/fake-moodle/shapes.json", import.meta.url);
const seen = [];
const { fetch } = globalThis;

globalThis.fetch = async (url, options) => {
  const response = await fetch(url, options);
  if (options?.body) {
    const answer = await response
      .clone()
      .json()
      .catch(() => undefined);
    const kind = kindOf(String(url), options.body.get("wsfunction"), answer);
    if (answer !== undefined) seen.push([kind, shapeOf(answer)]);
  }
  return response;
};

process.on("exit", () => {
  if (seen.length === 0) return;
  const shapes = existsSync(FILE) ? JSON.parse(readFileSync(FILE, "utf8")) : {};
  for (const [kind, shape] of seen)
    shapes[kind] = [...new Set([...(shapes[kind] ?? []), ...shape])].sort();
  writeFileSync(FILE, `${JSON.stringify(shapes, null, 2)}\n`);
});
