// TypeScript testcases are the instructor's own code. They run in Node, outside any sandbox.

import { Console } from "node:console";
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, relative, sep } from "node:path";
import { compileFunction } from "node:vm";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { build, type BuildFailure, type Plugin } from "esbuild";
import { decodeLines } from "../../common/decode.js";
import { messageOf, SetupError } from "../../common/errors.js";
import { type ByteString, encodeUtf8, toByteString } from "../../core/bytes.js";
import * as layout from "../../core/layout.js";
import { digestOf, notingFs } from "./data.js";
import { reachesOut } from "./purity.js";
import type { Fs } from "./testcase-api.js";

/** A suite's TypeScript testcases as one piece of code, which can be sent to a worker. */
export interface Bundle {
  folder: string;
  code: string;
  /** The digest of `code`. */
  digest: string;
  sourceMap: string;
  /** The text of every script and JSON file that went into it, by its path from the folder. */
  sources: Map<string, string>;
  /** A digest of each other file that went into it. */
  importedData: string[];
  /** The paths of those files from the folder. */
  dataFiles: string[];
  /** Nothing went into it but `sources`, and they all lie in the folder, outside any package. */
  isSelfContained: boolean;
  /** What its testcases do depends on their code and the solution's answers alone. */
  isPure: boolean;
}

export interface TestcaseModule {
  meta?: unknown;
  default?: (fs: Fs) => unknown;
}

const BUNDLE_NAME = "simplefs-testcases";

export async function bundleTestcases(folder: string, files: string[]): Promise<Bundle> {
  const loaders = files.map((file) => `[${quote(file)}]: () => require(${quote(`./${file}`)})`);
  const sources = new Map<string, string>();
  const importedData: string[] = [];
  try {
    const { outputFiles, metafile } = await build({
      stdin: { contents: `module.exports = {${loaders.join(",\n")}};`, resolveDir: folder },
      absWorkingDir: folder,
      outfile: BUNDLE_NAME,
      write: false,
      metafile: true,
      bundle: true,
      platform: "node",
      target: "node20",
      external: ["simplefs-grader"],
      tsconfigRaw: {},
      sourcemap: "external",
      sourcesContent: false,
      logLevel: "silent",
      plugins: [anyEncoding(folder, sources), notingData(importedData)],
    });
    const [sourceMap, code] = outputFiles.map((file) => file.text) as [string, string];
    const isSelfContained = Object.keys(metafile.inputs).every(
      (file) => file === "<stdin>" || (sources.has(file) && !/^\.\.\/|node_modules\//.test(file)),
    );
    const [digest, isPure] = [digestOf(code), !(await reachesOut(code))];
    const dataFiles = Object.keys(metafile.inputs).filter(
      (file) => !sources.has(file) && existsSync(join(folder, file)),
    );
    const files = { sources, importedData, dataFiles };
    return { folder, code, digest, sourceMap, ...files, isSelfContained, isPure };
  } catch (error) {
    const [first] = (error as Partial<BuildFailure>).errors ?? [];
    if (!first?.location) throw error;
    const where = `${join(folder, first.location.file)}:${first.location.line}`;
    throw new SetupError(`A testcase does not compile. Fix ${where}: ${first.text}`);
  }
}

const quote = JSON.stringify;

function anyEncoding(folder: string, sources: Map<string, string>): Plugin {
  return {
    name: "any-encoding",
    setup(plugin) {
      plugin.onLoad({ filter: /\.([cm]?[jt]s|json|[Tt][Ss])$/ }, ({ path }) => {
        const contents = decodeLines(readFileSync(path));
        sources.set(relative(folder, path).replaceAll(sep, "/"), contents);
        return { contents, loader: /\.ts$/i.test(path) ? "ts" : "default" };
      });
    },
  };
}

/** Adds a digest of each imported file that is neither a script nor JSON. */
function notingData(digests: string[]): Plugin {
  return {
    name: "noting-data",
    setup(plugin) {
      plugin.onLoad({ filter: /./, namespace: "file" }, ({ path }) => {
        digests.push(digestOf(readFileSync(path)));
        return undefined;
      });
    },
  };
}

export class Scripts {
  private readonly evaluate: (...scope: unknown[]) => void;
  private readonly require: (name: string) => unknown;
  private readonly console: Console;
  private readonly process: unknown;
  private print: (text: ByteString) => void = () => undefined;

  constructor(private readonly bundle: Bundle) {
    const scope = ["module", "require", "console", "process"];
    const options = { filename: BUNDLE_NAME };
    this.evaluate = compileFunction(bundle.code, scope, options) as Scripts["evaluate"];

    const requireFromSuite = createRequire(join(bundle.folder, BUNDLE_NAME));
    const fs = notingFs(bundle);
    this.require = (name): unknown =>
      name === "simplefs-grader" ? layout : /^(node:)?fs$/.test(name) ? fs : requireFromSuite(name);

    const write = (chunk: string | Uint8Array): boolean => {
      this.print(typeof chunk === "string" ? encodeUtf8(chunk) : toByteString(chunk));
      return true;
    };
    const [stdout, stderr] = [{ write }, { write: () => true }] as unknown as NodeJS.WriteStream[];
    this.console = new Console({ stdout: stdout!, stderr, ignoreErrors: false, colorMode: false });
    const exit = (): never => {
      throw new Error("a testcase ends by returning, not by process.exit");
    };
    this.process = Object.create(process, {
      stdout: { value: stdout },
      stderr: { value: stderr },
      exit: { value: exit },
    });
  }

  /** Evaluates a testcase and its helpers anew. Their stdout goes to `print`. */
  load(file: string, print: (text: ByteString) => void): TestcaseModule {
    this.print = print;
    const module = { exports: {} as Record<string, () => TestcaseModule> };
    this.evaluate(module, this.require, this.console, this.process);
    return module.exports[file]!();
  }

  /** What a testcase threw, with its place in the testcase's source. */
  describe(error: unknown): string {
    const stack = (error as Error | undefined)?.stack ?? "";
    const frame = new RegExp(`${BUNDLE_NAME}:(\\d+):(\\d+)`).exec(stack);
    if (!frame) return messageOf(error);
    const generated = { line: Number(frame[1]), column: Number(frame[2]) - 1 };
    const { source, line } = originalPositionFor(new TraceMap(this.bundle.sourceMap), generated);
    return source ? `${messageOf(error)} (${source}:${line})` : messageOf(error);
  }
}
