import { SetupError } from "../../common/errors.js";
import { shippedPath } from "../../common/package.js";
import { type Compiler, findCompiler, toolchainPaths } from "./compiler.js";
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
