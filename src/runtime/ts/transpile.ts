// Runs esbuild on untrusted source, within the build limits.

import type { ChildProcess } from "node:child_process";
import { subscribe } from "node:diagnostics_channel";
import { type Message, stop, transform, type TransformFailure } from "esbuild";
import { BUILD_LIMITS } from "../halts.js";

export type Transpiled = { code: string; map: string } | { errors: Message[] } | "too-costly";

/** esbuild keeps its process to itself; this is how Node lets a program see what it starts. */
let service: ChildProcess | undefined;
subscribe("child_process", (message) => {
  const child = (message as { process: ChildProcess }).process;
  child.once("spawn", () => {
    if (child.spawnargs[1]?.startsWith("--service=")) service = child;
  });
});

/** Strips the types from one file, without checking them, and makes it a CommonJS module. */
export async function transpile(source: string, path: string): Promise<Transpiled> {
  // If esbuild dies, either it was killed or this source did it. A second try tells which.
  const result = (await attempt(source, path)) ?? (await attempt(source, path));
  if (result) return result;
  if (!(await attempt("", "empty.ts"))) throw new Error("esbuild does not start.");
  return "too-costly";
}

async function attempt(source: string, path: string): Promise<Transpiled | undefined> {
  const guard = guardService();
  const work = transform(source, {
    loader: path.endsWith(".json") ? "json" : /\.[cm]?js$/.test(path) ? "js" : "ts",
    // Or the path in an import would be written with escapes, and match no file.
    charset: "utf8",
    format: "cjs",
    target: "es2022",
    supported: { "dynamic-import": false },
    sourcemap: "external",
    sourcesContent: false,
    sourcefile: path,
    logLevel: "silent",
  });
  try {
    return await Promise.race([work, guard.tripped]);
  } catch (error) {
    const { errors } = error as Partial<TransformFailure>;
    if (errors?.some((each) => each.location)) return { errors };
    await stop();
    return undefined;
  } finally {
    guard.cancel();
  }
}

/** An honest file takes milliseconds, so the first look at the process hardly ever happens. */
function guardService(): { tripped: Promise<"too-costly">; cancel(): void } {
  let timer: NodeJS.Timeout;
  let cpuAtFirstLook: number | undefined;
  const tripped = new Promise<"too-costly">((resolve) => {
    const look = async (): Promise<void> => {
      const { default: usageOf } = await import("pidusage");
      const { ctime, memory } = await usageOf(service!.pid!);
      usageOf.clear();
      cpuAtFirstLook ??= ctime;
      const overTime = ctime - cpuAtFirstLook > BUILD_LIMITS.cpuSeconds * 1000;
      if (!overTime && memory < BUILD_LIMITS.memoryMegabytes * 2 ** 20) return;
      resolve("too-costly");
      await stop();
    };
    // A look fails if the process has just ended, and then the transform says so itself.
    timer = setInterval(() => void look().catch(() => undefined), 150);
  });
  return { tripped, cancel: () => clearInterval(timer) };
}
