import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { privateCache } from "../../common/cache.js";
import { SetupError } from "../../common/errors.js";
import { shippedPath } from "../../common/package.js";
import { makeScratch, type Scratch } from "../../common/scratch.js";
import { type Compiler, findCompiler, isProgram, toolchainPaths } from "./compiler.js";
import { getHarness, INCLUDE_FOLDER } from "./harness-cache.js";
import { chooseIsolation, type SandboxPolicy } from "./isolation.js";

/** All that building and running C needs. Plain data, so that it can be sent to a worker. */
export interface Toolchain {
  compiler: Compiler;
  version: string;
  flags: string[];
  readable: string[];
  /** The folder of our headers and of `exports.list`. */
  include: string;
  harness: string;
  sanitizingHarness?: string;
  isolation: number;
  scratch: string;
}

/** Solutions are loaded from it, which a folder that is mounted noexec forbids. */
export function makeRunnableScratch(): Scratch {
  for (const parent of [tmpdir, privateCache]) {
    const scratch = makeScratch(parent());
    const probe = join(scratch.path, "probe");
    writeFileSync(probe, "", { mode: 0o700 });
    if (isProgram(probe)) return scratch;
    scratch.remove();
  }
  throw new SetupError(
    `Programs cannot be run from ${tmpdir()}, which is mounted noexec, nor from the cache. ` +
      "Point TMPDIR at a folder that allows it.",
  );
}

export async function prepareToolchain(
  scratch: string,
  { sandbox, sanitize }: { sandbox: SandboxPolicy; sanitize: boolean | "if-possible" },
): Promise<Toolchain> {
  const compiler = findCompiler();
  const [{ path, facts, offered }, sanitizing] = await Promise.all([
    getHarness(compiler, scratch, false),
    sanitize
      ? getHarness(compiler, scratch, true).catch((error: unknown) => {
          if (sanitize === true || !(error instanceof SetupError)) throw error;
          return undefined;
        })
      : undefined,
  ]);
  const isolation = chooseIsolation(sandbox, offered);
  const include = copyIncludes(scratch);
  return {
    compiler,
    version: facts.version,
    flags: facts.flags,
    readable: [...toolchainPaths(compiler, facts), include],
    include,
    harness: path,
    sanitizingHarness: sanitizing?.path,
    isolation,
    scratch,
  };
}

/** Landlock cannot grant a path on 9p or a shared folder of Docker's, where the grader may lie. */
function copyIncludes(scratch: string): string {
  const folder = join(scratch, "include");
  mkdirSync(folder);
  const headers = readdirSync(INCLUDE_FOLDER).map((name) => join(INCLUDE_FOLDER, name));
  for (const file of [...headers, shippedPath("native", "harness", "exports.list")]) {
    writeFileSync(join(folder, basename(file)), readFileSync(file));
  }
  return folder;
}
