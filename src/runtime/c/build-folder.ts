// One build's folder, and the tools that run in it.

import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { isOn } from "../../common/short-cuts.js";
import { printableLine } from "../../common/printable.js";
import { removeFolder } from "../../common/scratch.js";
import { decodeUtf8 } from "../../core/bytes.js";
import type { Symbols } from "../../intake/code/helpers.js";
import type { SourceLocation } from "../../results/record.js";
import { type Workaround, workaroundsFor, plainInlineKeywords } from "./workarounds.js";
import { findProgram } from "./compiler.js";
import { NOT_FORTIFIED, SANITIZER_FLAGS } from "./harness-cache.js";
import type { Toolchain } from "./toolchain.js";
import { runTool, type ToolResult } from "./tools.js";

/** As the lab's plain `gcc` was, whatever this compiler's defaults are. */
export const LIKE_THE_LAB = [
  ...["-std=gnu17", "-O0", "-fcommon", "-fsigned-char"],
  ...["-fno-stack-protector", ...NOT_FORTIFIED, "-fPIC", "-gdwarf-4", "-g1"],
];
/** In code that draws one of these warnings, a function's result is a matter of luck. */
export const WORTH_A_WARNING = ["-Wreturn-type", "-Wuninitialized"];
const ZEROED_HEAP = ["malloc", "calloc", "realloc"].map(
  (name) => `-D${name}=simplefs_grader_${name}`,
);
/** The functions that `libc-wrappers.c` and `memory.c` in `native/harness` wrap. */
const WRAPPED = [
  ...["fopen", "freopen", "open", "openat", "creat"].flatMap((name) => [name, `${name}64`]),
  ...["getchar", "getc", "fgetc", "free"],
];
const ON_MAC = process.platform === "darwin";
const MOST_RETRIES = 6;

export interface LinkOptions {
  withLibc?: boolean;
  sanitize?: boolean;
  warn?: boolean;
  /** Records which line each address is from. */
  withLines?: boolean;
}

export class BuildFolder {
  readonly path: string;
  /** Flags that this build has turned out to need. */
  readonly flags: string[] = [];
  private readonly root: string;
  /** The workarounds in use, by the first source file of the compilation that needed them. */
  private readonly workarounds = new Map<string, Workaround[]>();
  private readonly locations = new Map<string, SourceLocation | undefined>();

  constructor(
    readonly toolchain: Toolchain,
    private readonly files: Map<string, string>,
  ) {
    this.path = mkdtempSync(join(toolchain.scratch, "build-"));
    this.root = join(this.path, "src");
    mkdirSync(this.root);
    for (const [path, text] of files) this.write(join("src", path), text);
    const inlines = new Set([...files.values()].flatMap(plainInlineKeywords));
    for (const keyword of inlines) this.flags.push(`-D${keyword}=`);
    // A header's functions now have their code in each file that includes it.
    if (inlines.size > 0 && !ON_MAC) this.flags.push("-Wl,-z,muldefs");
  }

  write(path: string, text: string): void {
    mkdirSync(dirname(join(this.path, path)), { recursive: true });
    writeFileSync(join(this.path, path), text);
  }

  /** Makes the shared object `output`. Linking the C library in is slow, and seldom needed. */
  link(
    inputs: string[],
    output: string,
    { withLibc = false, sanitize = false, warn = false, withLines = true }: LinkOptions = {},
  ): Promise<ToolResult> {
    const skipsLibc = !withLibc && process.platform === "linux" && isOn("link-without-libc");
    const libraries = skipsLibc ? ["-nostdlib"] : ["-lm"];
    const checks = sanitize ? [...SANITIZER_FLAGS, "-fno-omit-frame-pointer"] : ZEROED_HEAP;
    const exports = join(this.toolchain.include, "exports.list");
    const asSharedObject = ON_MAC
      ? ["-bundle", "-undefined", "dynamic_lookup"]
      : [
          "-shared",
          "-Xlinker",
          `--dynamic-list=${exports}`,
          `-Wl,--wrap=${WRAPPED.join(",--wrap=")}`,
        ];
    const args = [
      ...(warn ? WORTH_A_WARNING : ["-w"]),
      ...checks,
      ...(withLines ? [] : ["-g0"]),
      ...asSharedObject,
      ...inputs.flatMap(asInput),
      ...libraries,
    ];
    return this.compileLeniently(inputs[0]!, args, output);
  }

  compileAlone(source: string, output: string): Promise<ToolResult> {
    return this.compileLeniently(source, ["-w", "-c", ...asInput(source)], output);
  }

  /** A warning for each workaround in the compilation that began with `source`. */
  warningsFor(source: string): string[] {
    return [...new Set(this.workarounds.get(source)?.map(({ warning }) => warning))];
  }

  /** The global names in a compiled file. */
  async symbolsOf(output: string): Promise<Symbols> {
    const { stdout } = await this.binutil("nm", "-g", "-P", join(this.path, output));
    const symbols = [...stdout.matchAll(/^(\S+) ([A-Z])/gm)].map(([, name, kind]) => ({
      name: ON_MAC ? name!.slice(1) : name!,
      kind,
    }));
    const named = (wanted: (kind?: string) => boolean): string[] =>
      symbols.filter(({ kind }) => wanted(kind)).map(({ name }) => name);
    return { defined: named((kind) => kind !== "U"), needed: named((kind) => kind === "U") };
  }

  /** The line of the student's source at each address in `output`, where addr2line can tell. */
  async locate(output: string, addresses: number[]): Promise<(SourceLocation | undefined)[]> {
    const keyOf = (address: number): string => `${output}:${address}`;
    const unknown = addresses.filter((address) => !this.locations.has(keyOf(address)));
    if (unknown.length > 0) {
      const inHex = unknown.map((address) => address.toString(16));
      const { stdout } = await this.binutil("addr2line", "-e", join(this.path, output), ...inHex);
      const lines = decodeUtf8(stdout).split("\n");
      unknown.forEach((address, at) => this.locations.set(keyOf(address), this.placeIn(lines[at])));
    }
    return addresses.map((address) => this.locations.get(keyOf(address)));
  }

  remove(): void {
    removeFolder(this.path);
  }

  private placeIn(answer = ""): SourceLocation | undefined {
    const [, path, line] = /^(\/.*):([1-9]\d*)/.exec(answer) ?? [];
    const file = path && relative(this.root, path);
    return file && !file.startsWith("..")
      ? { file: printableLine(file), line: Number(line) }
      : undefined;
  }

  /** If it fails even so, the errors are the last that speak of the student's own text alone. */
  private async compileLeniently(
    source: string,
    args: string[],
    output: string,
  ): Promise<ToolResult> {
    const made = this.workarounds.get(source) ?? [];
    this.workarounds.set(source, made);
    const attempt = (): Promise<ToolResult> => this.compile(made, args, output);
    let result = await attempt();
    let shown = result;
    for (let retry = 0; result.failed && retry < MOST_RETRIES; retry++) {
      const called = workaroundsFor(result.stderr, [...this.files.values()]);
      const fresh = called.filter(
        (next) =>
          !made.some(
            ({ preface, warning }) => preface === next.preface && warning === next.warning,
          ),
      );
      if (fresh.length === 0) break;
      made.push(...fresh);
      for (const { edit } of fresh) if (edit) this.edit(edit);
      result = await attempt();
      if (!/\.preface|enumerator value/.test(result.stderr)) shown = result;
    }
    return result.failed ? shown : result;
  }

  private edit(change: (source: string) => string): void {
    for (const [path, text] of this.files) {
      const changed = change(text);
      if (changed === text) continue;
      this.files.set(path, changed);
      this.write(join("src", path), changed);
    }
  }

  private compile(made: Workaround[], args: string[], output: string): Promise<ToolResult> {
    const { compiler, flags, include } = this.toolchain;
    const common = ["-pipe", ...LIKE_THE_LAB, ...flags, "-I", include, ...this.flags];
    if (made.length > 0) {
      this.write(`${output}.preface`, made.map(({ preface = "" }) => `${preface}\n`).join(""));
      common.push("-include", `../${output}.preface`);
    }
    const command = [compiler.path, ...compiler.args, ...common, ...args, "-o", `../${output}`];
    return runTool(this.toolchain, command, { folder: this.path, cwd: this.root });
  }

  private async binutil(name: string, ...args: string[]): Promise<{ stdout: string }> {
    const program = findProgram(name);
    if (!program) return { stdout: "" };
    return runTool(this.toolchain, [program, ...args], { folder: this.path });
  }
}

/** With "./" a name cannot pass for a flag, and with -x its letter case cannot make it C++. */
function asInput(source: string): string[] {
  return ["-x", "c", `./${source}`];
}
