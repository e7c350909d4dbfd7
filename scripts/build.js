// Bundles src into dist. Pass --no-types to skip the slow part, the type declarations.

import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { buildPages } from "./build-pages.js";
import { copyParser } from "./build-parser.js";
import { writeNotices } from "./notices.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const withTypes = !process.argv.includes("--no-types");
rmSync("dist", { recursive: true, force: true });

const forNode = {
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  // esbuild finds its binary beside its own files, so it cannot be bundled.
  external: ["esbuild"],
};

const asScript = {
  ...forNode,
  splitting: false,
  format: "cjs",
  outdir: "dist",
  minifyWhitespace: true,
  minifySyntax: true,
  legalComments: "none",
  lineLimit: 200,
  metafile: true,
};

const bundles = await Promise.all([
  // The API, which shares its dependencies with whatever program uses it.
  build({
    ...forNode,
    entryPoints: ["src/index.ts"],
    outdir: "dist",
    chunkNames: "lib/[name]-[hash]",
    packages: "external",
    metafile: true,
  }),
  // The command is one function, which src/cli/launch.ts calls. It takes its dependencies in:
  // finding their 300 files takes longer than a check does.
  build({
    ...asScript,
    entryPoints: { cli: "src/cli/main.ts" },
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "__url" },
    banner: {
      js: '(function (require, __filename, __dirname) {"use strict"; const __url = require("node:url").pathToFileURL(__filename).href;',
    },
    footer: { js: "})" },
  }),
  build({ ...asScript, entryPoints: ["src/cli/launch.ts"], outExtension: { ".js": ".cjs" } }),
  // Other processes and threads.
  build({
    ...forNode,
    entryPoints: {
      worker: "src/grader/class/worker.ts",
      "parent-watchdog": "src/grader/class/parent-watchdog.ts",
      debug: "src/repro/runtime/index.ts",
      "debug-hooks": "src/repro/runtime/hooks.ts",
      decoder: "src/intake/archive/decoder-thread.ts",
    },
    outdir: "dist",
    chunkNames: "chunks/[name]-[hash]",
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 200,
    // Those of them that are CommonJS need `require` for Node's own modules.
    banner: {
      js: 'const require = process.getBuiltinModule("module").createRequire(import.meta.url);',
    },
    metafile: true,
  }),
  // What runs inside the sandbox for TypeScript.
  build({
    entryPoints: ["src/runtime/ts/guest/main.ts", "src/runtime/ts/guest/node-modules.ts"],
    outdir: "dist/guest",
    bundle: true,
    minify: true,
    target: "es2022",
    metafile: true,
  }),
]);
await buildPages();
copyParser();
writeNotices(
  bundles.map(({ metafile }) => metafile),
  "dist/THIRD-PARTY-NOTICES.txt",
);

if (withTypes) {
  const tsc = fileURLToPath(import.meta.resolve("typescript/bin/tsc"));
  execFileSync(process.execPath, [tsc, "-p", "tsconfig.types.json"], { stdio: "inherit" });
}
