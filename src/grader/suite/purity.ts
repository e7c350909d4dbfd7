// Tells whether testcases can get at files, the environment, the clock or chance.

import { transform } from "esbuild";

const GLOBALS = [
  ...["require", "process", "global", "globalThis", "eval", "Function", "fetch", "navigator"],
  ...["Date", "performance", "Intl", "Temporal", "Math", "crypto"],
];
const HARMLESS_USE = String.raw`require\("simplefs-grader"\)|Math\.(?!random\b)\w`;
const WITHOUT_A_GLOBAL = /\bimport\s*[.(]|\bimport_meta|\.\w*[Ll]ocale/;
const MARK = "simplefs_global_";

const usesOfGlobals = (prefix: string): RegExp =>
  new RegExp(String.raw`\b${prefix}(?!${HARMLESS_USE})(${GLOBALS.join("|")})\b`);

/** A variable, a property or a text that only has the name of a global does not count. */
export async function reachesOut(code: string): Promise<boolean> {
  if (WITHOUT_A_GLOBAL.test(code)) return true;
  if (!usesOfGlobals("").test(code)) return false;
  // esbuild replaces a name only where nothing in the code declares it.
  const define = Object.fromEntries(GLOBALS.map((name) => [name, MARK + name]));
  return usesOfGlobals(MARK).test((await transform(code, { define, logLevel: "silent" })).code);
}
