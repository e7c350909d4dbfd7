// The engine's compiled WebAssembly. V8 takes longer to optimise it than a usual check lasts, so a
// check starts on a copy that is never optimised. No time limit may be decided on that copy.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { setFlagsFromString } from "node:v8";
import { isOn } from "../../common/short-cuts.js";

export const OPTIMISING = ["wasm-dynamic-tiering", "wasm-tier-up"];
/** Makes the unoptimised copy differ, since V8 gives the same bytes the same compiled code. */
const EMPTY_SECTION = Uint8Array.of(0, 1, 0);

let compiled: WebAssembly.Module | undefined;
let isUnoptimised = false;

/** Call it before the first engine starts, in a process that grades only one solution. */
export function startUnoptimised(): void {
  isUnoptimised = isOn("unoptimised-engine");
}

/** Later engines are optimised as usual. False if they already were. */
export function startOptimising(): boolean {
  if (!isUnoptimised) return false;
  for (const flag of OPTIMISING) setFlagsFromString(`--${flag}`);
  [isUnoptimised, compiled] = [false, undefined];
  return true;
}

export function engineModule(): WebAssembly.Module {
  return (compiled ??= compile());
}

function compile(): WebAssembly.Module {
  const path = createRequire(import.meta.url).resolve("@jitl/quickjs-wasmfile-release-sync/wasm");
  const bytes = readFileSync(path);
  if (!isUnoptimised) return new WebAssembly.Module(bytes);
  for (const flag of OPTIMISING) setFlagsFromString(`--no-${flag}`);
  // Cached bytecode is good only under the flags that it was saved with: see cli/launch.ts.
  process.prependListener("exit", startOptimising);
  return new WebAssembly.Module(Buffer.concat([bytes, EMPTY_SECTION]));
}
