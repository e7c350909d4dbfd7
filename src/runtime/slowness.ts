// A time limit is in the seconds of an ordinary machine. An emulated one may need twenty times as many.

import type { Limits } from "../results/record.js";
import { cpuNow } from "./watchdog.js";

/** Several times what the sample takes on a server of 2020, so that only a truly slow one counts. */
const ORDINARY_MILLISECONDS = 4;

let measured: number | undefined;

/** How many times longer than an ordinary machine this one takes, and never less than 1. */
export function slowness(): number {
  return (measured ??= Math.max(1, Math.min(...Array.from({ length: 5 }, timeSample))));
}

/** For a run whose halt is not shown, and which a slow machine must not cut short. */
export function onThisMachine(limits: Limits): Limits {
  return { ...limits, cpuSeconds: limits.cpuSeconds * slowness() };
}

/** Parsing is native code, so its time does not depend on what the optimiser has done so far. */
function timeSample(): number {
  const sample = `[${'{ "at": 12.5 },'.repeat(5000)} 0]`;
  const start = cpuNow();
  JSON.parse(sample);
  return (cpuNow() - start) / ORDINARY_MILLISECONDS;
}
