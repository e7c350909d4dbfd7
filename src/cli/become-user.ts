import { execFileSync } from "node:child_process";
import { stop } from "esbuild";
import { SetupError } from "../common/errors.js";
import type { LazyCSupport } from "../grader/solution/c-support.js";

/** Gives up root for good. What has been read so far stays in memory, out of that user's reach. */
export async function becomeUser(name: string, c: LazyCSupport): Promise<void> {
  if (process.getuid?.() !== 0) {
    throw new SetupError("--user works only for root. Leave it out.");
  }
  const [user, group] = [idOf(name, "-u"), idOf(name, "-g")];
  // The processes that built and tried the suite would go on as root, and take in the solution.
  await Promise.all([stop(), c.close()]);
  process.setgroups!([]);
  process.setgid!(group);
  process.setuid!(user);
}

function idOf(name: string, which: "-u" | "-g"): number {
  try {
    return Number(execFileSync("id", [which, "--", name], { encoding: "utf8", stdio: "pipe" }));
  } catch {
    throw new SetupError(`There is no user "${name}". Name one in --user, such as nobody.`);
  }
}
