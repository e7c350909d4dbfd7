// Bundles src into dist. Pass --no-types to skip the slow part, the type declarations.

import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { buildPages } from "./build-pages.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const withTypes = !process.argv.includes("--no-types");
rmSync("dist", { recursive: true, force: true });

await build({
  entryPoints: { index: "src/index.ts", cli: "src/cli/main.ts", worker: "src/grader/worker.ts" },
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  packages: "external",
});

await buildPages();
// What runs inside the sandbox for TypeScript.
await build({
  entryPoints: ["src/runtime/ts/guest/main.ts", "src/runtime/ts/guest/node-modules.ts"],
  outdir: "dist/guest",
  bundle: true,
  minify: true,
  target: "es2022",
});

if (withTypes) {
  const tsc = fileURLToPath(import.meta.resolve("typescript/bin/tsc"));
  execFileSync(process.execPath, [tsc, "-p", "tsconfig.types.json"], { stdio: "inherit" });
}
