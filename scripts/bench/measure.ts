import { readdirSync, readFileSync } from "node:fs";
import { execa, type ResultPromise } from "execa";

/** Nothing of the caller's that would slow Node's start, and so flatter the ratios. */
const BARE = { NODE_OPTIONS: undefined, NODE_EXTRA_CA_CERTS: undefined };

export function start(command: string[], cwd: string): ResultPromise {
  return execa(command[0]!, command.slice(1), {
    cwd,
    env: BARE,
    stdout: "ignore",
  }) as ResultPromise;
}

export async function seconds(work: () => PromiseLike<unknown>): Promise<number> {
  const before = performance.now();
  await work();
  return (performance.now() - before) / 1000;
}

/** The median time of each piece of work. They take turns, so that all see the same machine. */
export async function sideBySide(
  rounds: number,
  works: (() => PromiseLike<unknown>)[],
): Promise<number[]> {
  const times: number[][] = works.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, work] of works.entries()) times[index]!.push(await seconds(work));
  }
  return times.map((each) => each.toSorted((a, b) => a - b)[rounds >> 1]!);
}

/** The most memory, in megabytes, that a process and all below it held at once. Linux only. */
export async function peakMegabytes(running: ResultPromise): Promise<number> {
  let peak = 0;
  const timer = setInterval(
    () => (peak = Math.max(peak, residentKilobytes(String(running.pid)))),
    100,
  );
  await running.finally(() => clearInterval(timer));
  return peak / 1024;
}

function residentKilobytes(pid: string): number {
  try {
    const own = Number(
      /VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1] ?? 0,
    );
    return readdirSync(`/proc/${pid}/task`)
      .flatMap(
        (thread) =>
          readFileSync(`/proc/${pid}/task/${thread}/children`, "utf8").match(/\d+/g) ?? [],
      )
      .reduce((total, child) => total + residentKilobytes(child), own);
  } catch {
    // It ended while it was being looked at.
    return 0;
  }
}
