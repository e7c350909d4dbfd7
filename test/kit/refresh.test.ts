// `handout` on a folder that already holds a kit.

import { createHash } from "node:crypto";
import { existsSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { digestOf } from "../../src/kit/manifest.js";
import { tarGz, within } from "../support/archives.js";
import { ROOT, workspace } from "../support/workspace.js";
import { filesIn, install, OWN_SUITE, runIn, testcase } from "./support.js";

/** Kits of OWN_SUITE from before open/private was hidden, less their largest files. */
const savedKit = (name) =>
  JSON.parse(readFileSync(join(ROOT, `test/fixtures/kits/${name}.json`), "utf8"));
const EARLY_CHECKER = ".checker/simplefs-grader.tgz";
const KITS = {
  "with-manifest": savedKit("with-manifest"),
  "without-manifest": { ...savedKit("without-manifest"), [EARLY_CHECKER]: "" },
};

const handout = (space, folder = "kit") => space.run(["handout", folder, "--lang", "ts"]);
const textsIn = (folder) =>
  Object.fromEntries(
    Object.entries(filesIn(folder)).map(([path, bytes]) => [path, bytes.toString("latin1")]),
  );

test.each(Object.keys(KITS))("a kit %s that nobody changed ends up as a new one", async (name) => {
  const space = workspace({ ...OWN_SUITE, ...within("kit", KITS[name]) });
  space.write({ "kit/README.md": KITS[name]["README.md"].replaceAll("\n", "\r\n") });
  const { stdout } = await handout(space);
  expect(stdout).toMatch(/^Refreshed[^]*Removed .*private/);
  expect(stdout).not.toContain("are kept");
  await handout(space, "new");
  const readme = (folder) => ({
    "README.md": space.read(`${folder}/README.md`).replaceAll("\r", ""),
  });
  expect({ ...textsIn(space.path("kit")), ...readme("kit") }).toEqual(textsIn(space.path("new")));
  expect(existsSync(space.path("kit/testcases/open"))).toBe(false);
});

test.each(Object.keys(KITS))(
  "in a kit %s, a person's work is kept and named each time",
  async (name) => {
    const mine = {
      "README.md": "Due on Friday.",
      "handout.pdf": "%PDF",
      "testcases/mine.ts": "// Mine.",
      "testcases/open/private.ts": "// Changed.",
    };
    const space = workspace({ ...OWN_SUITE, ...within("kit", { ...KITS[name], ...mine }) });
    for (const { stdout, exitCode } of [await handout(space), await handout(space)]) {
      expect(exitCode).toBe(0);
      expect(stdout).toMatch(
        /changed in the kit.*\n {2}README.md\n.*\n {2}testcases\/mine.ts\nWarning: .*hidden.*\n {2}testcases\/open\/private.ts\n$/,
      );
    }
    expect(textsIn(space.path("kit"))).toMatchObject(mine);
    expect(existsSync(space.path("kit/expected_output/open"))).toBe(false);
  },
);

test.each([
  [6, "replaced", { "create/one": 6 }],
  [7, "kept", { "create/one": 7, "open/private": 4 }],
])("an early kit's config with %i of the course's 6 points is %s", async (own, _, points) => {
  const config = JSON.stringify({ points: { "create/one": own, "open/private": 4 } });
  const kit = within("kit", { ...KITS["without-manifest"], "simplefs.config.json": config });
  const space = workspace({ ...OWN_SUITE, ...kit, "simplefs.config.json": '{ "total": 10 }' });
  await handout(space);
  expect(JSON.parse(space.read("kit/simplefs.config.json")).points).toEqual(points);
});

test("npm installs the new checker, and finds the lock file right", async () => {
  const { dependencies: all } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const dependencies = Object.fromEntries(
    Object.entries(all).filter(([name]) => /wasm|esbuild/.test(name)),
  );
  const old = JSON.stringify({ name: "simplefs-grader", version: "0.0.1", dependencies });
  const project = { ...JSON.parse(KITS["without-manifest"]["package.json"]), description: "Mine" };
  const space = workspace({
    ...OWN_SUITE,
    "kit/package.json": JSON.stringify(project),
    [`kit/${EARLY_CHECKER}`]: tarGz({ "package/package.json": old }),
  });
  await install(space.path("kit"));
  await handout(space);
  // What `npm ci` holds a lock file to. It cannot run here, since it needs a registry.
  const { packages } = JSON.parse(space.read("kit/package-lock.json"));
  const wanted = JSON.parse(space.read("kit/package.json")).dependencies;
  const resolved = wanted["simplefs-grader"];
  const archive = readFileSync(space.path("kit", resolved.replace("file:", "")));
  const integrity = `sha512-${createHash("sha512").update(archive).digest("base64")}`;
  expect(packages[""].dependencies).toEqual(wanted);
  expect(packages["node_modules/simplefs-grader"]).toMatchObject({ resolved, integrity });

  const { exitCode, stderr } = await runIn(space.path("kit"), ["npm", "install", "--no-audit"]);
  expect(exitCode, stderr).toBe(0);
  expect(existsSync(space.path("kit/node_modules/simplefs-grader/dist/cli.js"))).toBe(true);
  expect(JSON.parse(space.read("kit/package.json")).description).toBe("Mine");
});

test("nothing outside the kit is removed, through a link or a path in the manifest", async () => {
  const kit = KITS["with-manifest"];
  const space = workspace({
    ...OWN_SUITE,
    ...within("kit", kit),
    "elsewhere/private.ts": kit["testcases/open/private.ts"],
  });
  rmSync(space.path("kit/testcases/open"), { recursive: true });
  symlinkSync(space.path("elsewhere"), space.path("kit/testcases/open"));
  const manifest = JSON.parse(kit[".checker/kit.json"]);
  manifest.files["../elsewhere/private.ts"] = digestOf(
    "../elsewhere/private.ts",
    kit["testcases/open/private.ts"],
  );
  space.write({ "kit/.checker/kit.json": JSON.stringify(manifest) });
  expect((await handout(space)).exitCode).toBe(0);
  expect(existsSync(space.path("elsewhere/private.ts"))).toBe(true);
});

test.each([
  ["its manifest is damaged", "kit", { "kit/.checker/kit.json": "<<<<<<<" }, "is damaged"],
  [
    "its testcases are the suite itself",
    ".",
    { ".checker/kit.json": KITS["with-manifest"][".checker/kit.json"] },
    "private.out",
  ],
])("a kit is left alone if %s", async (_, folder, files, cause) => {
  const space = workspace({ ...OWN_SUITE, ...files });
  const before = textsIn(space.dir);
  expect(await handout(space, folder)).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining(cause),
  });
  expect(textsIn(space.dir)).toEqual(before);
});

test("the data that a public testcase imports goes into the kit", async () => {
  const imports = 'import poem from "./_poem.txt"; import sizes from "./data/sizes.json";';
  const space = workspace({
    "testcases/one.ts": testcase({}, "console.log(poem, sizes[0]);", imports),
    "testcases/two.ts": testcase(
      { hidden: true },
      "console.log(secret);",
      'import secret from "./_secret.txt";',
    ),
    "testcases/_poem.txt": "roses",
    "testcases/_secret.txt": "violets",
    "testcases/data/sizes.json": "[5]",
    "expected_output/one.out": "roses 5\n",
    "expected_output/two.out": "violets\n",
  });
  await handout(space);
  expect(Object.keys(filesIn(space.path("kit/testcases"))).sort()).toEqual([
    "_poem.txt",
    "data/sizes.json",
    "one.ts",
  ]);
  expect((await space.run(["check"], { cwd: space.path("kit") })).exitCode).toBe(0);
});
