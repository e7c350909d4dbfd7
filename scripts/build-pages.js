import { build } from "esbuild";

/** Bundles the scripts and style sheets that src/report/html inlines in its pages. */
export function buildPages() {
  return build({
    entryPoints: ["class", "student", "similar"].flatMap((page) => [
      { in: `src/report/html/browser/${page}.tsx`, out: page },
      { in: `src/report/html/styles/${page}.css`, out: page },
    ]),
    outdir: "dist/pages",
    bundle: true,
    minify: true,
    target: "es2023",
    banner: { js: "/* Includes Preact, copyright Jason Miller, under the MIT licence. */" },
  });
}
