// The frame of a page: one file that loads nothing, and runs nothing but its own script.

import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { h } from "preact";
import { renderToString } from "preact-render-to-string";
import { shippedPath } from "../../common/package.js";

/** A page's script and style sheet, which scripts/build-pages.js makes. */
type Page = "class" | "student" | "similar";

interface Asset {
  text: string;
  /** How the security policy names it. */
  source: string;
}

const assets = new Map<string, Asset>();

function asset(name: `${Page}.${"js" | "css"}`): Asset {
  if (!assets.has(name)) {
    const text = readFileSync(shippedPath("dist", "pages", name), "utf8");
    const hash = createHash("sha256").update(text).digest("base64");
    assets.set(name, { text, source: `'sha256-${hash}'` });
  }
  return assets.get(name)!;
}

/** What comes before and after the contents of a page's body. */
export function frame(
  page: Page,
  { title, withScript }: { title: string; withScript: boolean },
): { opening: string; closing: string } {
  const style = asset(`${page}.css`);
  const script = withScript ? asset(`${page}.js`) : undefined;
  const policy = [
    "default-src 'none'",
    `style-src ${style.source}`,
    `script-src ${script?.source ?? "'none'"}`,
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ];
  return {
    opening: `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
<meta name="viewport" content="width=device-width, initial-scale=1">
${renderToString(h("title", null, title))}
<style>${style.text}</style>
</head>
<body>
`,
    closing: `${script ? `\n<script>${script.text}</script>` : ""}\n</body>\n</html>\n`,
  };
}

/** Data for a page's script, which `unpack.ts` reads back. */
export function embedJson(id: string, value: unknown): string {
  // Without "<", no text can end the element or open a comment in it.
  const json = JSON.stringify(value).replaceAll("<", "\\u003c");
  return `\n<script type="application/json" id="${id}">${json}</script>`;
}

/** Data for a page's script, gzipped and in base64. */
export function embedPacked(id: string, value: unknown): string {
  const packed = gzipSync(JSON.stringify(value)).toString("base64");
  return `\n<script type="application/gzip" id="${id}">${packed}</script>`;
}
