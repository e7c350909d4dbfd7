import { readdirSync, readFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";

/** The live processes whose environment or command line holds `marker`. Linux only. */
export function processesWith(marker) {
  return readdirSync("/proc")
    .filter((name) => /^\d+$/.test(name))
    .flatMap((pid) => {
      try {
        const [command, environment] = ["cmdline", "environ"].map((file) =>
          readFileSync(`/proc/${pid}/${file}`, "utf8"),
        );
        const fields = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ").at(-1).split(" ");
        const [parent, seconds] = [Number(fields[1]), Number(fields[11]) / 100];
        return (command + environment).includes(marker)
          ? [{ pid: Number(pid), parent, command, seconds }]
          : [];
      } catch {
        return [];
      }
    });
}

/** Waits until `look` returns something, and returns that. */
export async function until(look, what) {
  for (let turn = 0; turn < 6000; turn++) {
    const found = look();
    if (found) return found;
    await setTimeout(20);
  }
  throw new Error(`Gave up waiting until ${what}.`);
}
