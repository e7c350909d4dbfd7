// One build's folder, and the tools that run in it.

import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { printableLine } from "../../common/printable.js";
import { removeFolder } from "../../common/scratch.js";
import { decodeUtf8 } from "../../core/bytes.js";
import type { SourceLocation } from "../../results/record.js";
import { findProgram } from "./compiler.js";
import { INCLUDE_FOLDER, SANITIZER_FLAGS } from "./harness-cache.js";
import { EXPORTS_LIST, type Toolchain } from "./toolchain.js";
import { runTool, type ToolResult } from "./tools.js";

/** As the lab's plain `gcc` was, whatever this compiler's defaults are. */
const LIKE_THE_LAB = [
  ...["-std=gnu17", "-O0", "-fcommon", "-fsigned-char"],
  ...["-fno-stack-protector", "-U_FORTIFY_SOURCE", "-fPIC", "-gdwarf-4", "-g1"],
];
/** Where these strike, a function's result is a matter of luck. */
const WORTH_A_WARNING = ["-Wreturn-type", "-Wuninitialized"];
const ZEROED_HEAP = ["malloc", "calloc", "realloc"].map(
  (name) => `-D${name}=simplefs_grader_${name}`,
);
const AS_LIBRARY =
  process.platform === "darwin"
    ? ["-bundle", "-undefined", "dynamic_lookup"]
    : ["-shared", "-Xlinker", `--dynamic-list=${EXPORTS_LIST}`];

export interface Symbols {
  defined: string[];
  needed: string[];
}

export class BuildFolder {
  readonly path: string;
  /** Flags that this build has turned out to need. */
  readonly flags: string[] = [];
  private readonly root: string;
  private readonly locations = new Map<string, Promise<SourceLocation | undefined>>();

  constructor(
    readonly toolchain: Toolchain,
    files: Map<string, string>,
  ) {
    this.path = mkdtempSync(join(toolchain.scratch, "build-"));
    this.root = join(this.path, "src");
    mkdirSync(this.root);
    for (const [path, text] of files) this.write(join("src", path), text);
  }

  write(path: string, text: string): void {
    mkdirSync(dirname(join(this.path, path)), { recursive: true });
    writeFileSync(join(this.path, path), text);
  }

  /** Makes the library `output`. Linking the C library in is slow, and seldom needed. */
  link(
    inputs: string[],
    output: string,
    { withLibc = false, sanitize = false, warn = false } = {},
  ): Promise<ToolResult> {
    const libraries = withLibc || process.platform !== "linux" ? ["-lm"] : ["-nostdlib"];
    const checks = sanitize ? [...SANITIZER_FLAGS, "-fno-omit-frame-pointer"] : ZEROED_HEAP;
    return this.compile(
      [
        ...(warn ? WORTH_A_WARNING : ["-w"]),
        ...checks,
        ...AS_LIBRARY,
        ...inputs.flatMap(asInput),
        ...libraries,
      ],
      output,
    );
  }

  compileAlone(source: string, output: string): Promise<ToolResult> {
    return this.compile(["-w", "-c", ...asInput(source)], output);
  }

  /** The global names in a compiled file. */
  async symbolsOf(output: string): Promise<Symbols> {
    const { stdout } = await this.binutil("nm", "-g", "-P", join(this.path, output));
    const symbols = [...stdout.matchAll(/^(\S+) ([A-Z])/gm)].map(([, name, kind]) => ({
      name: process.platform === "darwin" ? name!.slice(1) : name!,
      kind,
    }));
    const named = (wanted: (kind?: string) => boolean): string[] =>
      symbols.filter(({ kind }) => wanted(kind)).map(({ name }) => name);
    return { defined: named((kind) => kind !== "U"), needed: named((kind) => kind === "U") };
  }

  /** The line of the student's source at an address in `output`, where addr2line can tell. */
  locate(output: string, address: number): Promise<SourceLocation | undefined> {
    const key = `${output}:${address}`;
    if (!this.locations.has(key)) this.locations.set(key, this.lookUp(output, address));
    return this.locations.get(key)!;
  }

  remove(): void {
    removeFolder(this.path);
  }

  private async lookUp(output: string, address: number): Promise<SourceLocation | undefined> {
    const { stdout } = await this.binutil(
      "addr2line",
      "-e",
      join(this.path, output),
      address.toString(16),
    );
    const [, path, line] = /^(\/.*):([1-9]\d*)/.exec(decodeUtf8(stdout)) ?? [];
    const file = path && relative(this.root, path);
    return file && !file.startsWith("..")
      ? { file: printableLine(file), line: Number(line) }
      : undefined;
  }

  private compile(args: string[], output: string): Promise<ToolResult> {
    const { compiler, flags } = this.toolchain;
    const common = [...LIKE_THE_LAB, ...flags, "-I", INCLUDE_FOLDER, ...this.flags];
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
