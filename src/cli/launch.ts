// Runs the command's bundle with the bytecode that V8 made of it in earlier runs. Node's own cache
// of that kind needs Node 22, and holds only the code that runs as a module loads.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { Script } from "node:vm";
import { CacheEntry } from "../common/cache.js";

const REMEMBERED_RUNS = 16;

const filename = join(__dirname, "cli.js");
const source = readFileSync(filename);
const args = process.argv.slice(2);
// The source is in the key because V8 checks only its length against the bytecode.
const entry = new CacheEntry("bytecode-cache", [
  source,
  process.execPath,
  process.version,
  args[0] ?? "",
]);

// The first line lists the runs that the bytecode comes from.
const kept = entry.read();
const lineEnd = kept?.indexOf("\n") ?? 0;
const cachedData = kept?.subarray(lineEnd + 1);
const script = new Script(source.toString(), { filename, cachedData });
const isUsed = kept && !script.cachedDataRejected;
const runs = isUsed ? (JSON.parse(kept.toString("utf8", 0, lineEnd)) as string[]) : [];

// A function is compiled when it is first called, so another kind of run has some to add.
process.on("exit", (status) => {
  const run = [status, process.env.PWD, ...args].join(" ").slice(0, 500);
  if (runs.includes(run) || !entry.isWritable()) return;
  const line = `${JSON.stringify([run, ...runs].slice(0, REMEMBERED_RUNS))}\n`;
  entry.write(Buffer.concat([Buffer.from(line), script.createCachedData()]));
});

type Bundle = (require: NodeJS.Require, filename: string, dirname: string) => void;
(script.runInThisContext() as Bundle)(createRequire(filename), filename, __dirname);
