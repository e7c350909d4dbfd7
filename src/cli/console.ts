// Results go to stdout, and progress and notes to stderr.

import { codeOf, messageOf, SetupError } from "../common/errors.js";
import { printable } from "../common/printable.js";
import { defuseLogCommands } from "../report/log-safety.js";

/** `print` handles a failed write, so the error event must not end the process. */
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);

/** How to call this command again. In a kit it is not on the PATH. */
export const OWN_COMMAND = `${process.env.npm_command ? "npx " : ""}simplefs-grader`;

export function terminal(): { width: number; color: boolean } {
  const { NO_COLOR, FORCE_COLOR, TERM, COLUMNS } = process.env;
  // For a pipe `isTTY` is undefined, which picocolors would take as leave to decide for itself.
  const isTerminal = process.stdout.isTTY === true && TERM !== "dumb";
  const wanted = FORCE_COLOR ? FORCE_COLOR !== "0" : isTerminal;
  return { width: process.stdout.columns || Number(COLUMNS) || 80, color: !NO_COLOR && wanted };
}

/** A reader that has seen enough, as `| head` has, is no error. */
export async function print(output: string | Iterable<string | Uint8Array>): Promise<void> {
  for (const chunk of typeof output === "string" ? [output] : output) {
    const error = await new Promise((resolve) => process.stdout.write(chunk, resolve));
    if (!error) continue;
    if (["EPIPE", "ERR_STREAM_DESTROYED"].includes(codeOf(error) ?? "")) return;
    throw new SetupError(
      `Could not write the output (${messageOf(error)}). Send it somewhere with room.`,
    );
  }
}

export function note(text: string): void {
  process.stderr.write(`${defuseLogCommands(printable(text))}\n`);
}

/** Draws nothing unless stderr is a terminal, and removes itself at the end. */
export function progressBar(total: number): (done: number) => void {
  if (!process.stderr.isTTY || process.env.TERM === "dumb") return () => undefined;
  const draw = (done: number): void => {
    const filled = Math.floor((24 * done) / total);
    const bar = `${"█".repeat(filled)}${"░".repeat(24 - filled)} ${done}/${total}`;
    process.stderr.write(`\r\x1b[K${done < total ? bar : ""}`);
  };
  draw(0);
  return draw;
}
