import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { privateCache } from "../../common/cache.js";
import { SetupError } from "../../common/errors.js";
import { shippedPath } from "../../common/package.js";
import { makeScratch, type Scratch } from "../../common/scratch.js";
import { type Compiler, findCompiler, isProgram, toolchainPaths } from "./compiler.js";
import { getHarness, INCLUDE_FOLDER } from "./harness-cache.js";
import { FULL_ISOLATION, ISOLATION_NAMES } from "./protocol.js";

/** `required` refuses a kernel that cannot confine C, and `if-offered` takes what it has. */
export type SandboxPolicy = "required" | "if-offered" | "off";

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
  { sandbox, sanitize }: { sandbox: SandboxPolicy; sanitize: boolean },
): Promise<Toolchain> {
  const compiler = findCompiler();
  const [{ path, facts, offered }, sanitizing] = await Promise.all([
    getHarness(compiler, scratch, false),
    sanitize ? getHarness(compiler, scratch, true) : undefined,
  ]);
  if (sandbox === "required" && offered !== FULL_ISOLATION) {
    throw new SetupError(
      `This system cannot confine C code (it offers: ${ISOLATION_NAMES[offered]}). Grade on ` +
        "Linux 5.13 or later with Landlock on, or pass --no-sandbox on a machine that you can " +
        "afford to lose. Or grade in Docker, adding your arguments, whose paths must lie within " +
        `the working folder:\n${dockerLine()}`,
    );
  }
  const include = copyIncludes(scratch);
  return {
    compiler,
    version: facts.version,
    flags: facts.flags,
    readable: [...toolchainPaths(compiler, facts), include],
    include,
    harness: path,
    sanitizingHarness: sanitizing?.path,
    isolation: sandbox === "off" ? 0 : offered,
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

function dockerLine(): string {
  const grader = shippedPath().replaceAll("'", `'\\''`);
  return (
    `docker run --rm -v "$PWD":/work -v '${grader}':/grader:ro -w /work node:24 ` +
    "sh /grader/bin/in-container.sh grade"
  );
}
