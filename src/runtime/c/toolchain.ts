import { execa } from "execa";
import { SetupError } from "../../common/errors.js";
import { shippedPath } from "../../common/package.js";
import { BUILD_LIMITS } from "../faults.js";
import { Disturbed, untilUndisturbed } from "../recorder.js";
import { type Compiler, compilerEnvironment, findCompiler, toolchainPaths } from "./compiler.js";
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
  harness: string;
  sanitizingHarness?: string;
  isolation: number;
  scratch: string;
}

export const EXPORTS_LIST = shippedPath("native", "harness", "exports.list");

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
        "afford to lose.",
    );
  }
  return {
    compiler,
    version: facts.version,
    flags: facts.flags,
    readable: [...toolchainPaths(compiler, facts), INCLUDE_FOLDER, EXPORTS_LIST],
    harness: path,
    sanitizingHarness: sanitizing?.path,
    isolation: sandbox === "off" ? 0 : offered,
    scratch,
  };
}

export interface ToolResult {
  failed: boolean;
  stdout: string;
  /** As bytes, one to a character: a compiler quotes the source, whatever is in it. */
  stderr: string;
}

/** Runs a program that will read a student's files. It can write nowhere but in `folder`. */
export function runTool(
  toolchain: Toolchain,
  command: string[],
  { folder, cwd = folder }: { folder: string; cwd?: string },
): Promise<ToolResult> {
  const { harness, isolation, readable } = toolchain;
  const limits = [BUILD_LIMITS.cpuSeconds, BUILD_LIMITS.memoryMegabytes].map(String);
  const args = ["tool", String(isolation), ...limits, folder, ...readable, "--", ...command];
  return untilUndisturbed(3, async () => {
    const result = await execa(harness, args, {
      cwd,
      env: compilerEnvironment(folder),
      extendEnv: false,
      encoding: "latin1",
      maxBuffer: 1 << 20,
      reject: false,
      // The harness ends the tool when its stdin closes, which covers SIGKILL as well.
      cleanup: false,
    });
    const { failed, exitCode, isMaxBuffer, stdout, stderr } = result;
    const stopped = exitCode === undefined || [125, 128 + 9, 128 + 15].includes(exitCode);
    if (stopped && !isMaxBuffer) {
      throw new Disturbed(`${command[0]} did not start, or was killed. ${stderr ?? ""}`.trim());
    }
    return { failed, stdout, stderr };
  });
}
