// Lets Node run the program itself as a module, whatever its extension and its package.json.

import { realpathSync } from "node:fs";
import type { InitializeHook, LoadHook } from "node:module";
import { pathToFileURL } from "node:url";
import { compileInPlace } from "./compile.js";

let program: string;

export const initialize: InitializeHook<string> = (path) => {
  program = realpathSync(path);
};

export const load: LoadHook = (url, context, next) =>
  url === pathToFileURL(program).href
    ? { format: "module", source: compileInPlace(program, "esm"), shortCircuit: true }
    : next(url, context);
