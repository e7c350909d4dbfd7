// Finds the system's C compiler, and asks it what it can do and where its files are.

import { execFile } from "node:child_process";
import { accessSync, constants, existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { basename, delimiter, dirname, join, resolve } from "node:path";
import { cureForShortage, SetupError } from "../../common/errors.js";
import { MOST_COUNTED_ERRORS } from "../../results/summary.js";

export interface Compiler {
  path: string;
  /** Whatever followed the program's name in `CC`. */
  args: string[];
}

export interface CompilerFacts {
  version: string;
  /** The optional flags that it takes. */
  flags: string[];
  /** Where its programs, headers and libraries are. */
  folders: string[];
}

/** Of a list, only the first that the compiler takes is passed. */
export const OPTIONAL_FLAGS = [
  // What gcc 14 and clang 16 turned from warnings into errors.
  "-fpermissive",
  "-Wno-error=implicit-function-declaration",
  "-Wno-error=implicit-int",
  "-Wno-error=int-conversion",
  "-Wno-error=incompatible-pointer-types",
  "-Wno-error=incompatible-function-pointer-types",
  "-Wno-error=return-mismatch",
  "-Wno-error=return-type",
  "-Wno-error=declaration-missing-parameter-type",
  // The second is for clang before 16. gcc would read it as -e, and the name of an entry point.
  [
    "-ftrivial-auto-var-init=zero",
    "-ftrivial-auto-var-init=zero -enable-trivial-auto-var-init-zero-knowing-it-will-be-removed-from-clang",
  ],
  // clang ignores gcc's limit on errors.
  `-fmax-errors=${MOST_COUNTED_ERRORS}`,
  `-ferror-limit=${MOST_COUNTED_ERRORS}`,
  // Nothing here is optimised at link time, and the plugin takes a while to load.
  "-fno-use-linker-plugin",
];

/** What stands in front of a compiler, and needs a home, a cache or a server that the sandbox lacks. */
const LAUNCHERS = /^(s?ccache|distcc|icecc)$/;

const SYSTEM_FOLDERS = [
  "/bin",
  "/usr/bin",
  "/usr/libexec",
  "/lib",
  "/lib64",
  "/usr/lib",
  "/usr/lib64",
];
const LOADER_CACHE = "/etc/ld.so.cache";
const PACKAGE_STORES = ["/nix/store", "/gnu/store"];

export function findCompiler(): Compiler {
  if (process.platform === "win32") {
    throw new SetupError('C solutions need Linux or macOS. On Windows, run "wsl --install".');
  }
  const chosen = process.env.CC?.trim();
  for (const command of chosen ? [chosen] : ["gcc", "cc", "clang"]) {
    const words = existsSync(command) ? [command] : command.split(/\s+/);
    const [name = "cc", ...args] = words.slice(LAUNCHERS.test(basename(words[0]!)) ? 1 : 0);
    const path = findProgram(name);
    if (path) return { path, args };
  }
  const cause = chosen
    ? `There is no C compiler "${chosen}", which CC names. Unset CC, or install`
    : "There is no C compiler (gcc, cc or clang) on the PATH. Install";
  throw new SetupError(`${cause} one with: ${installCommand()}`);
}

export function installCommand(): string {
  if (process.platform === "darwin") return "xcode-select --install";
  if (existsSync("/etc/fedora-release") || existsSync("/etc/redhat-release")) {
    return "sudo dnf install gcc";
  }
  if (existsSync("/etc/arch-release")) return "sudo pacman -S gcc";
  if (existsSync("/etc/alpine-release")) return "sudo apk add build-base";
  return "sudo apt install build-essential";
}

/** A launcher that goes by the program's name is passed over for the program itself. */
export function findProgram(name: string): string | undefined {
  const folders = name.includes("/") ? ["."] : (process.env.PATH ?? "").split(delimiter);
  const found = folders.map((folder) => resolve(folder, name)).filter(isProgram);
  const own = found.find((path) => !LAUNCHERS.test(basename(realpathSync(path))));
  return own ?? (found.length > 0 && name.includes("/") ? findProgram(basename(name)) : undefined);
}

export function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** All that a compiler inherits. Its messages are read, so they must be in English. */
export function compilerEnvironment(temporaryFolder: string): Record<string, string> {
  return {
    PATH: process.env.PATH ?? "",
    HOME: temporaryFolder,
    TMPDIR: temporaryFolder,
    LC_ALL: "C",
    CCACHE_DISABLE: "1",
  };
}

/** Runs the compiler unconfined, which is only for our own sources and questions. */
export function askCompiler(
  { path, args }: Compiler,
  question: string[],
  folder: string,
): Promise<{ failed: boolean; text: string }> {
  const options = { cwd: folder, env: compilerEnvironment(folder) };
  return new Promise((resolve, reject) => {
    execFile(path, [...args, ...question], options, (error, stdout, stderr) => {
      const cure = typeof error?.code === "string" && cureForShortage(error);
      if (cure) reject(new SetupError(`${path} could not be started (${error.code}). ${cure}`));
      else resolve({ failed: error !== null, text: stdout + stderr });
    }).stdin?.end();
  });
}

export async function studyCompiler(compiler: Compiler, folder: string): Promise<CompilerFacts> {
  const ask = (...question: string[]): ReturnType<typeof askCompiler> =>
    askCompiler(compiler, question, folder);
  const takes = async (choices: string | string[]): Promise<string[]> => {
    for (const flags of [choices].flat().map((choice) => choice.split(" "))) {
      if (!(await ask("-Werror", ...flags, "-E", "-xc", "/dev/null")).failed) return flags;
    }
    return [];
  };
  const [version, search, includes, ...flags] = await Promise.all([
    ask("--version"),
    ask("-print-search-dirs"),
    ask("-E", "-v", "-xc", "/dev/null"),
    ...OPTIONAL_FLAGS.map(takes),
  ]);
  const folders = [
    ...[...search.text.matchAll(/^(?:programs|libraries): =?(.*)/gm)].flatMap(([, list]) =>
      list!.split(":"),
    ),
    ...[...includes.text.matchAll(/^ (\/\S*)$/gm)].map(([, include]) => include!),
  ];
  return { version: version.text.split("\n")[0]!, flags: flags.flat(), folders };
}

/** What a confined compiler may read and run. */
export function toolchainPaths(compiler: Compiler, { folders }: CompilerFacts): string[] {
  const paths = [compiler.path, LOADER_CACHE, ...SYSTEM_FOLDERS, ...PACKAGE_STORES, ...folders];
  const real = paths.filter((path) => existsSync(path)).map((path) => realpathSync(path));
  // clang lists the folder that it was called from, which may be anywhere and hold anything.
  const isOwn = (path: string): boolean => path !== dirname(compiler.path) || /\/s?bin$/.test(path);
  return [...new Set([...new Set(real)].filter(isOwn).flatMap(onlyLibraries))];
}

/** A `lib` folder holds all sorts, even a global `node_modules` with our hidden testcases in it. */
function onlyLibraries(path: string): string[] {
  if (basename(path) !== "lib") return [path];
  return readdirSync(path)
    .filter((name) =>
      /\.(so|a|o)(\.|$)|^(gcc|llvm|clang|bfd|binutils|ldscripts)|-linux-/.test(name),
    )
    .map((name) => join(path, name));
}
