// The parts of Node that a fair solution may lean on. None of them reaches outside the sandbox.

import { toByteString } from "../../../core/bytes.js";
import { format } from "./format.js";
import { tell } from "./host.js";
import { TextDecoder, TextEncoder } from "./text-coding.js";

export function installGlobals(): void {
  Object.assign(globalThis, {
    global: globalThis,
    console: makeConsole(),
    process: { env: {}, argv: [], stdout: { write }, stderr: { write }, exit, abort: exit },
    performance: { now: Date.now },
    structuredClone: clone,
    TextDecoder,
    TextEncoder,
  });
  Math.random = seededRandom();
}

function makeConsole(): object {
  const log = (...values: unknown[]): void => tell("print", `${format(values)}\n`);
  const assert = (holds: unknown, ...values: unknown[]): void => {
    if (!holds) log("Assertion failed:", ...values);
  };
  const methods: Record<string, unknown> = { assert };
  for (const name of "log info debug warn error trace dir table group count".split(" ")) {
    methods[name] = log;
  }
  for (const name of "time timeEnd timeLog groupEnd clear".split(" ")) methods[name] = () => {};
  return methods;
}

function write(chunk: unknown): boolean {
  tell("print", chunk instanceof Uint8Array ? toByteString(chunk) : String(chunk));
  return true;
}

const EXIT = new Error("exit");
let mayExit = false;

function exit(code = 0): never {
  if (!mayExit) tell("exit", String(code));
  throw EXIT;
}

/** Runs `work`, in which `process.exit` ends only the work. */
export function withoutExiting(work: () => void): void {
  mayExit = true;
  try {
    work();
  } catch (error) {
    if (error !== EXIT) throw error;
    tell("warn", "The solution calls process.exit as it loads, which was ignored");
  } finally {
    mayExit = false;
  }
}

function clone(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof Uint8Array) return new Uint8Array(value);
  if (ArrayBuffer.isView(value) || value instanceof ArrayBuffer) {
    return (value as ArrayBuffer).slice(0);
  }
  if (Array.isArray(value)) return value.map(clone);
  if (value instanceof Set) return new Set([...value].map(clone));
  if (value instanceof Map) return new Map(clone([...value]) as [unknown, unknown][]);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, clone(item)]));
}

/** The same submission must get the same verdict on every run. */
function seededRandom(): () => number {
  const modulus = 2 ** 31 - 1;
  let seed = 20_240_229;
  return () => (seed = (seed * 48_271) % modulus) / modulus;
}
