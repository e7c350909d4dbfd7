// The types vouch for an `import()` in the source. The bundler may still give it another shape.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { execa } from "execa";
import glob from "fast-glob";
import ts from "typescript";
import { expect, test } from "vitest";
import { ROOT, workspace } from "./support/workspace.js";

/** The names that the code takes from the value of `node`. None if it only hands that value on. */
function namesTaken(node) {
  const { parent } = node;
  if (ts.isAwaitExpression(parent) || ts.isParenthesizedExpression(parent)) {
    return namesTaken(parent);
  }
  if (ts.isArrayLiteralExpression(parent)) {
    // const [{ a }, { b }] = await Promise.all([import("a"), import("b")])
    const declaration = ts.findAncestor(parent, ts.isVariableDeclaration);
    return namesBound(declaration?.name.elements?.[parent.elements.indexOf(node)]?.name);
  }
  if (ts.isVariableDeclaration(parent)) return namesBound(parent.name);
  if (!ts.isPropertyAccessExpression(parent)) return [];
  if (!ts.isCallExpression(node)) return [parent.name.text];
  const isThen = parent.name.text === "then";
  return isThen
    ? namesBound(parent.parent.arguments[0].parameters?.[0]?.name)
    : namesTaken(parent.parent);
}

/** By `{ a, b: c }`, or by each `name.a` where `name` is in scope. */
function namesBound(binding) {
  if (!binding) return [];
  if (ts.isObjectBindingPattern(binding)) {
    return binding.elements.map((element) => (element.propertyName ?? element.name).text);
  }
  const scope = ts.findAncestor(
    binding,
    (node) => ts.isFunctionLike(node) || ts.isSourceFile(node),
  );
  return descendants(scope)
    .filter((node) => ts.isPropertyAccessExpression(node) && node.expression.text === binding.text)
    .map((node) => node.name.text);
}

function descendants(node, found = []) {
  found.push(node);
  node.forEachChild((child) => void descendants(child, found));
  return found;
}

function lazyImportsOf(file) {
  const text = readFileSync(file, "utf8");
  if (!/\bimport\s*\(/.test(text)) return [];
  return descendants(ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true))
    .filter((node) => node.expression?.kind === ts.SyntaxKind.ImportKeyword)
    .filter((call) => ts.isStringLiteralLike(call.arguments[0]))
    .map((call) => {
      const { text: specifier } = call.arguments[0];
      const url = specifier.startsWith(".") ? new URL(specifier, pathToFileURL(file)) : specifier;
      return { specifier, url, names: namesTaken(call) };
    });
}

/** In plain Node, since the test runner would paper over the difference. */
const LOAD = `
  const exported = [];
  for (const url of JSON.parse(fs.readFileSync(0))) {
    const entries = Object.entries(await import(url));
    exported.push(entries.filter(([, value]) => value !== undefined).map(([name]) => name));
  }
  console.log(JSON.stringify(exported));`;

async function checkLazyImports(folder) {
  const files = glob.sync("**/*.js", { cwd: folder, absolute: true, ignore: ["guest", "pages"] });
  const imports = files.flatMap(lazyImportsOf);
  const { stdout } = await execa(
    process.execPath,
    ["--input-type=module", "--eval", `import fs from "node:fs";${LOAD}`],
    { cwd: ROOT, input: JSON.stringify(imports.map(({ url }) => url)) },
  );
  const faults = JSON.parse(stdout).flatMap((exported, at) => {
    const { specifier, url, names } = imports[at];
    // Where the use is out of sight, it is a fault for the chunk to be only a wrapped CommonJS one.
    const source = url instanceof URL ? readFileSync(url, "utf8") : "";
    const isBare = names.length === 0 && /export default require_\w+\(\)/.test(source);
    const missing = isBare ? ["named export"] : names.filter((name) => !exported.includes(name));
    return missing.map((name) => `${specifier} has no ${name}`);
  });
  return { imports, faults };
}

test("every lazily imported chunk loads, and has what it is imported for", async () => {
  const { imports, faults } = await checkLazyImports(join(ROOT, "dist"));
  expect(faults).toEqual([]);
  // Each chunk that esbuild did not name "chunk" is the target of an `import()`.
  const reached = imports.map(({ url }) => String(url));
  for (const path of glob.sync("dist/{chunks,lib}/!(chunk-*).js", { cwd: ROOT })) {
    expect(reached, path).toContain(pathToFileURL(join(ROOT, path)).href);
  }
});

test("that check finds a CommonJS package imported lazily, however it is used", async () => {
  const space = workspace({
    "package.json": '{ "type": "module" }',
    "old.cjs": "exports.parse = () => 1;",
    "main.js": `
      export async function uses() {
        const { a } = await import("./old.cjs");
        (await import("./old.cjs")).b();
        const [, { c }] = await Promise.all([a, import("./old.cjs")]);
        const whole = await import("./old.cjs");
        await import("./old.cjs").then(({ e }) => e(c, whole.d));
        const { default: fine } = await import("./old.cjs");
        return [fine, () => import("./old.cjs")];
      }`,
  });
  const outdir = space.path("dist");
  await build({
    entryPoints: [space.path("main.js")],
    outdir,
    bundle: true,
    splitting: true,
    format: "esm",
  });
  const { faults } = await checkLazyImports(outdir);
  expect(faults.map((fault) => fault.split(" has no ")[1])).toEqual([..."abcde", "named export"]);
});

test("the notices give the licence of 7-Zip, which is not bundled", () => {
  expect(readFileSync(join(ROOT, "dist/THIRD-PARTY-NOTICES.txt"), "utf8")).toMatch(
    /^7z-wasm [\d.]+ \(LGPL 2.1[^]*unRAR sources cannot be used/m,
  );
});
