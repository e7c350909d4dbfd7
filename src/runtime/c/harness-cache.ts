// The harness is built on first use, once for each compiler and version of its source.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { keepNewest, privateCache } from "../../common/cache.js";
import { SetupError } from "../../common/errors.js";
import { shippedPath, VERSION } from "../../common/package.js";
import { removeFolder } from "../../common/scratch.js";
import { OPERATIONS } from "../../core/signatures.js";
import {
  askCompiler,
  type Compiler,
  type CompilerFacts,
  installCommand,
  OPTIONAL_FLAGS,
  studyCompiler,
} from "./compiler.js";

export interface Harness {
  path: string;
  facts: CompilerFacts;
  /** The isolation that this kernel offers: see `protocol.ts`. */
  offered: number;
}

const MOST_HARNESSES = 32;

export const INCLUDE_FOLDER = shippedPath("native", "include");
/** Undefining it is not enough: macOS's headers then turn it on. */
export const NOT_FORTIFIED = ["-U_FORTIFY_SOURCE", "-D_FORTIFY_SOURCE=0"];
const OPERATIONS_FLAG = `-DOPERATIONS(X)=${OPERATIONS.map((op) => `X(${op})`).join("")}`;
export const SANITIZER_FLAGS = ["-fsanitize=address,undefined", "-fsanitize-recover=all"];

/** Uses the user's cache if it can, and else builds in `scratch`, for this run alone. */
export async function getHarness(
  compiler: Compiler,
  scratch: string,
  sanitize: boolean,
): Promise<Harness> {
  const name = `harness-${fingerprint(compiler, sanitize)}`;
  const cache = privateCache();
  const cached = cache && open(join(cache, name));
  if (cached) return cached;

  const built = join(scratch, name);
  fs.mkdirSync(built);
  await build(compiler, built, sanitize);
  const harness = open(built);
  if (!harness) {
    throw new SetupError(
      `Programs cannot be run from ${scratch}. Point TMPDIR at a folder that allows it.`,
    );
  }
  if (cache) publish(built, join(cache, name));
  return harness;
}

function sourcesIn(folder: string): string[] {
  return fs.readdirSync(folder).map((name) => join(folder, name));
}

function harnessFiles(): string[] {
  return [...sourcesIn(shippedPath("native", "harness")), shippedPath("native", "simplefs-disk.c")];
}

function fingerprint(compiler: Compiler, sanitize: boolean): string {
  const { size, mtimeMs } = fs.statSync(compiler.path);
  const hash = createHash("sha256");
  hash.update(
    JSON.stringify([
      VERSION,
      process.arch,
      compiler,
      size,
      mtimeMs,
      sanitize,
      OPTIONAL_FLAGS,
      OPERATIONS_FLAG,
    ]),
  );
  for (const file of [...harnessFiles(), ...sourcesIn(INCLUDE_FOLDER)]) {
    hash.update(fs.readFileSync(file));
  }
  return hash.digest("hex").slice(0, 24);
}

/** Undefined if the folder is missing or damaged, or its program does not run here. */
function open(folder: string): Harness | undefined {
  try {
    const facts = JSON.parse(fs.readFileSync(join(folder, "facts.json"), "utf8")) as CompilerFacts;
    const path = join(folder, "harness");
    const stdout = execFileSync(path, ["probe"], { env: {}, stdio: "pipe" }).toString().trim();
    return /^\d$/.test(stdout) ? { path, facts, offered: Number(stdout) } : undefined;
  } catch {
    return undefined;
  }
}

async function build(compiler: Compiler, folder: string, sanitize: boolean): Promise<void> {
  const flags = [
    ...["-std=gnu17", "-O1", "-w", ...NOT_FORTIFIED, "-DSIMPLEFS_HARNESS", "-I", INCLUDE_FOLDER],
    OPERATIONS_FLAG,
    ...(sanitize ? [...SANITIZER_FLAGS, "-DSIMPLEFS_SANITIZE", "-fno-omit-frame-pointer"] : []),
    ...harnessFiles().filter((file) => file.endsWith(".c")),
    // Solutions find the disk layer and the C library, maths included, in the harness.
    ...["-rdynamic", "-o", "harness"],
    ...(process.platform === "linux" ? ["-Wl,-z,now,--no-as-needed", "-ldl", "-lm"] : []),
  ];
  const [facts, { failed, text }] = await Promise.all([
    studyCompiler(compiler, folder),
    askCompiler(compiler, flags, folder),
  ]);
  if (failed) {
    const cure = sanitize
      ? "Install its sanitizer libraries, or leave out --sanitize"
      : `Repair it with "${installCommand()}", or name another in CC`;
    const said = text.split("\n").slice(0, 5).join("\n");
    throw new SetupError(`${compiler.path} cannot build the C harness. ${cure}. It said:\n${said}`);
  }
  fs.writeFileSync(join(folder, "facts.json"), JSON.stringify(facts));
}

/** Each file arrives by a rename, so another grader sees it whole or not at all. */
function publish(built: string, target: string): void {
  let draft: string | undefined;
  try {
    fs.mkdirSync(target, { recursive: true });
    draft = fs.mkdtempSync(join(target, "draft-"));
    for (const name of ["harness", "facts.json"]) {
      fs.copyFileSync(join(built, name), join(draft, name));
      fs.renameSync(join(draft, name), join(target, name));
    }
    keepNewest(dirname(target), "harness-", MOST_HARNESSES);
  } catch {
    // A full or read-only cache costs the next run a second, and nothing more.
  } finally {
    if (draft) removeFolder(draft);
  }
}
