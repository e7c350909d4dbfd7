// The grader's end of `harness tools`, which runs the programs that read a student's files.

import { closeSync, openSync, readSync } from "node:fs";
import { join } from "node:path";
import type { ByteString } from "../../core/bytes.js";
import { BUILD_LIMITS } from "../halts.js";
import { Disturbed, untilUndisturbed } from "../recorder.js";
import { compilerEnvironment } from "./compiler.js";
import { HarnessProcess, harnessProcessFor } from "./harness-process.js";
import type { Toolchain } from "./toolchain.js";

export interface ToolResult {
  failed: boolean;
  stdout: ByteString;
  /** A compiler quotes the source, whatever bytes are in it. */
  stderr: ByteString;
}

const KEPT_BYTES = 256 * 1024;
/** The tool did not start, or got SIGKILL or SIGTERM. */
const DISTURBED_STATUSES = [125, 128 + 9, 128 + 15];
let lastId = 0;

/** Runs `command` confined. It can write nowhere but in `folder`. */
export function runTool(
  { harness, scratch, isolation, readable }: Toolchain,
  command: string[],
  { folder, cwd = folder }: { folder: string; cwd?: string },
): Promise<ToolResult> {
  const numbers = [isolation, BUILD_LIMITS.cpuSeconds, BUILD_LIMITS.memoryMegabytes].map(String);
  return untilUndisturbed(4, async () => {
    const id = String(++lastId);
    const tools = harnessProcessFor("tools", scratch, () => new Tools(harness, scratch));
    const status = await tools.run(id, [...numbers, folder, cwd, ...readable, "--", ...command]);
    const [stdout, stderr] = ["out", "err"].map((kind) => readStart(join(folder, `${id}.${kind}`)));
    if (DISTURBED_STATUSES.includes(status)) {
      throw new Disturbed(`${command[0]} did not start, or was killed. ${stderr}`.trim());
    }
    return { failed: status !== 0, stdout: stdout!, stderr: stderr! };
  });
}

class Tools extends HarnessProcess {
  private readonly running = new Map<string, (status: number) => void>();

  constructor(harness: string, scratch: string) {
    super(harness, ["tools"], scratch, compilerEnvironment(scratch));
    let unread = "";
    this.stdout.on("data", (chunk: Buffer) => {
      const lines = (unread + chunk.toString()).split("\n");
      unread = lines.pop()!;
      for (const [id, status] of lines.map((line) => line.split(" "))) {
        this.running.get(id!)?.(Number(status));
        this.running.delete(id!);
      }
    });
  }

  run(id: string, request: string[]): Promise<number> {
    const strings = Buffer.from(`${[id, ...request].join("\0")}\0`);
    const length = new Uint8Array(Int32Array.of(strings.length).buffer);
    this.stdin.write(Buffer.concat([length, strings]), () => undefined);
    return this.whileAlive(new Promise((resolve) => this.running.set(id, resolve)));
  }
}

const readBuffer = Buffer.allocUnsafe(KEPT_BYTES);

function readStart(path: string): ByteString {
  const file = openSync(path, "a+");
  try {
    return readBuffer.toString("latin1", 0, readSync(file, readBuffer, 0, KEPT_BYTES, 0));
  } finally {
    closeSync(file);
  }
}
