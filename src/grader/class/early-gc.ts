import { setFlagsFromString } from "node:v8";
import { isOn } from "../../common/short-cuts.js";

/** With memory to spare, V8 lets a heap grow to four times what it holds before it collects. */
export function collectGarbageEarly(): void {
  if (!isOn("early-gc")) return;
  setFlagsFromString("--heap-growing-percent=30");
  // Cached bytecode is good only under the flags that it was saved with: see cli/launch.ts.
  process.prependListener("exit", () => setFlagsFromString("--heap-growing-percent=0"));
}
