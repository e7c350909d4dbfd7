import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { printableLine } from "../../src/common/printable.js";
import { parseName } from "../../src/intake/names.js";
import { rar5, tar, tarGz, within, zip } from "../support/archives.js";
import { PACKED, solutionC, takeIn, takeInClass } from "../support/intake.js";
import { workspace } from "../support/workspace.js";

const SEED = 20_260_302;
const FILES = { "x/simplefs-ops.c": solutionC("mine"), "x/inner.zip": zip({ "a.h": "a" }) };
const text = (...pieces) => fc.string({ unit: fc.constantFrom(...pieces), size: "small" });

function expectResultOrReason(result) {
  for (const message of [result.reason ?? "", ...result.warnings]) {
    expect(message).toBe(printableLine(message));
  }
  if (result.reason) return expect(result.reason).toMatch(/\. [A-Z].*\.$/);
  expect(result.paths).toContain(result.main);
  for (const path of result.paths) expect(path).not.toMatch(/^\/|(^|\/)\.\.(\/|$)|\\|\0/);
}

test("a roll number survives any extension and download suffix", () => {
  const roll = fc.stringMatching(/^[A-Z]{0,3}\d{2}[A-Z]?\d{3,6}$/);
  const ending = fc.constantFrom(
    ".tar.gz",
    ".TGZ",
    " (12).zip",
    ".tar-1.gz",
    "(1).tar.gz.gz",
    ".c",
  );
  const property = fc.property(roll, ending, (id, end) => parseName(id + end).stem === id);
  fc.assert(property, { seed: SEED });
});

test("any name gives an id that it starts with", () => {
  const name = text("a", "1", ".", "-", " ", "(1)", ".tar", ".gz", "\n", "é").filter(Boolean);
  const property = fc.property(name, (each) => {
    const { stem } = parseName(each);
    return stem !== "" && each.startsWith(stem);
  });
  fc.assert(property, { seed: SEED, numRuns: 2000 });
});

test("an archive with any bytes changed gives a solution or a reason", async () => {
  const space = workspace();
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 4 });
  const original = fc.constantFrom(tar(FILES), tarGz(FILES), zip(FILES));
  const cut = fc.option(fc.nat(), { freq: 2 });
  const property = fc.asyncProperty(original, edits, cut, fc.boolean(), async (...choices) => {
    const [whole, changes, end, isGzipped] = choices;
    const bytes = Buffer.from(whole);
    for (const [at, value] of changes) bytes[at % bytes.length] = value;
    const kept = bytes.subarray(0, end === null ? undefined : end % bytes.length);
    space.write({ "x.tar.gz": isGzipped ? gzipSync(kept) : kept });
    expectResultOrReason(await takeIn(space.path("x.tar.gz")));
  });
  await fc.assert(property, { seed: SEED, numRuns: 600 });
});

test("an archive with any paths in it gives rows with distinct ids", async () => {
  const space = workspace();
  const path = text(
    ...["/", "/", "..", "\\", "a", "\x1b", "C:", "12345678", "-1", ".zip", "simplefs-ops.c"],
    ...["_501_assignsubmission_file", "_30417_5520931_", "src", "submission_metadata.yml"],
  ).filter(Boolean);
  const files = fc.array(
    fc.tuple(path, fc.constantFrom(solutionC("a"), solutionC("b"), zip(FILES))),
  );
  const property = fc.asyncProperty(files, async (entries) => {
    const { ids, byId } = await takeInClass(space.write({ "x.zip": zip(entries) }), "x.zip").catch(
      (error) => {
        expect(error.message).toMatch(/^There are no submissions/);
        return { ids: [] };
      },
    );
    expect(new Set(ids).size).toBe(ids.length);
    for (const id of ids) expect(id).toMatch(/^\P{Cc}+$/u);
    for (const id of ids) expectResultOrReason(byId[id]);
  });
  await fc.assert(property, { seed: SEED, numRuns: 400 });
});

test("any files come back from a tar, a RAR, or a zip with any junk around it", async () => {
  const space = workspace();
  const name = text("a", "é", " ", "=", "long".repeat(20)).map((stem) => `x/h${stem}.h`);
  const files = fc.dictionary(name, text("a", "\n", "b".repeat(511)), { maxKeys: 5 });
  const junk = text("\0", "PK\x05\x06", "junk".repeat(99)).map((each) => Buffer.from(`#${each}`));
  const wrapped = fc.tuple(junk, junk).map(
    ([before, after]) =>
      (all) =>
        Buffer.concat([before, zip(all), after]),
  );
  // Each RAR starts two threads, so there are few of them.
  const pack = fc.oneof(
    { weight: 40, arbitrary: fc.oneof(fc.constant(tar), wrapped) },
    { weight: 1, arbitrary: fc.constant(rar5) },
  );
  const property = fc.asyncProperty(files, pack, async (headers, packed) => {
    const all = { ...headers, "x/simplefs-ops.c": solutionC() };
    const result = await takeIn(space.write({ "x.zip": packed(all) }).path("x.zip"));
    expect(within("x", Object.fromEntries(result.files))).toEqual(all);
  });
  await fc.assert(property, { seed: SEED, numRuns: 200 });
});

test.each([
  ["sparse-gnu.tgz", 60],
  ["sparse-00.tgz", 60],
  ["sparse-10.tgz", 60],
  ["lzip-members.tlz", 8],
])("%s with any bytes changed gives a solution or a reason", async (name, numRuns) => {
  const space = workspace();
  const packed = readFileSync(join(PACKED, name));
  const edits = fc.array(fc.tuple(fc.nat(8191), fc.constantFrom(0, 10, 48, 55, 128, 255)));
  const property = fc.asyncProperty(edits, async (changes) => {
    const bytes = name.endsWith("gz") ? gunzipSync(packed) : Buffer.from(packed);
    for (const [at, value] of changes) bytes[at % bytes.length] = value;
    expectResultOrReason(await takeIn(space.write({ "x.tar": bytes }).path("x.tar")));
  });
  await fc.assert(property, { seed: SEED, numRuns });
});
