import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
} from "node:fs";
import { join, relative, sep } from "node:path";
import { execa } from "execa";
import { Parser } from "tar";
import yauzl from "yauzl";
import { findProgram } from "../../src/runtime/c/compiler.js";
import { COMPILER } from "../support/c.js";
import { ROOT, workspace } from "../support/workspace.js";

/** Copies what `npm ci` fetched for the package's users, and none of its development tools. */
export function copyDependencies(folder) {
  const { packages } = JSON.parse(readFileSync(join(ROOT, "package-lock.json"), "utf8"));
  for (const [path, { dev, bin = {} }] of Object.entries(packages)) {
    if (!path || dev || !existsSync(join(ROOT, path))) continue;
    cpSync(join(ROOT, path), join(folder, path), { recursive: true });
    // npm fetches a package again if one of its commands is missing.
    const commands = join(folder, path.replace(/(.*node_modules\/).*/, "$1.bin"));
    mkdirSync(commands, { recursive: true });
    for (const [name, file] of Object.entries(bin)) {
      symlinkSync(relative(commands, join(folder, path, file)), join(commands, name));
    }
  }
}

/** Runs a command as its user would: with nothing of the npm or the CI that runs the tests. */
export function runIn(cwd, [command, ...args], env = {}) {
  const own = Object.entries(process.env).filter(([name]) => !/^(npm_|GITHUB_|FORCE_C)/.test(name));
  return execa(command, args, {
    cwd,
    reject: false,
    extendEnv: false,
    env: { ...Object.fromEntries(own), NO_COLOR: "1", npm_config_offline: "true", ...env },
  });
}

/** The real `npm install`, which finds the dependencies in place and so needs no registry. */
export async function install(folder) {
  copyDependencies(folder);
  const result = await runIn(folder, ["npm", "install", "--no-audit"]);
  if (result.failed) throw new Error(result.stderr);
  return (...args) => runIn(folder, ["npx", "--no", "--", "simplefs-grader", ...args]);
}

/** All that the kit's Makefile may count on: make, a compiler with its tools, and POSIX commands. */
const TOOLS = `make gcc cc clang as ld nm xcrun sh awk cat cksum cmp cp cut dirname find grep gzip
  mkdir mv rm sed sort tar`.split(/\s+/);

/** A way to run make in a kit, with nothing else on the PATH, and so no Node. */
export function makeWithoutNode(folder) {
  const bin = workspace();
  for (const name of TOOLS) {
    const path = findProgram(name);
    if (path) symlinkSync(path, bin.path(name));
  }
  const compiler = process.env.CC && { CC: COMPILER };
  return (...args) => runIn(folder, ["make", ...args], { PATH: bin.dir, ...compiler });
}

/** Each file's bytes by its path. */
export function filesIn(folder) {
  const paths = readdirSync(folder, { recursive: true }).map((path) => join(folder, path));
  const files = paths.filter((path) => statSync(path).isFile());
  return Object.fromEntries(
    files.map((path) => [relative(folder, path).replaceAll(sep, "/"), readFileSync(path)]),
  );
}

export async function untar(bytes) {
  const entries = [];
  const parser = new Parser({ strict: true });
  parser.on("entry", (entry) => entries.push(entry.concat().then((data) => [entry.path, data])));
  await new Promise((resolve, reject) => parser.on("end", resolve).on("error", reject).end(bytes));
  return Object.fromEntries(await Promise.all(entries));
}

export async function unzip(bytes) {
  const archive = await yauzl.fromBufferPromise(bytes);
  const entries = {};
  for await (const entry of archive.eachEntry()) {
    const chunks = await (await archive.openReadStreamPromise(entry)).toArray();
    const mode = (entry.externalFileAttributes >>> 16) & 0o777;
    entries[entry.fileName] = { bytes: Buffer.concat(chunks), mode };
  }
  return entries;
}

export const testcase = (meta, body, imports = "") =>
  `${imports}\nexport const meta = ${JSON.stringify(meta)};\nexport default (fs) => { ${body} };\n`;

/** An instructor's own suite, of 3 public and 2 hidden points. */
export const OWN_SUITE = {
  "testcases/_names.ts": 'export const NAME = "a";\n',
  "testcases/_private.ts": 'export const NAME = "sEcrEt";\n',
  "testcases/create/one.ts": testcase(
    { points: 3 },
    "console.log(fs.create(NAME));",
    'import { NAME } from "../_names.js";',
  ),
  "testcases/open/private.ts": testcase(
    { title: "A private case", points: 2, hidden: true },
    "console.log(NAME, fs.open(NAME));",
    'import { NAME } from "../_private.js";',
  ),
  "expected_output/create/one.out": "0\n",
  "expected_output/open/private.out": "sEcrEt -1\n",
};
