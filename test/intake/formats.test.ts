import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { install } from "../kit/support.js";
import { rar4, rar5, tar, tarGz, within, zip } from "../support/archives.js";
import { expectRows, PACKED } from "../support/intake.js";
import { CORRECT_TS } from "../support/solutions.js";
import { TINY_SUITE } from "../support/tiny-suite.js";
import { workspace } from "../support/workspace.js";

const GOOD = { "simplefs-ops.ts": CORRECT_TS };
const packed = (name) => readFileSync(join(PACKED, name));
const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));

test("what each packing tool wrote is graded, and a locked one or a bomb is refused", async () => {
  const names = readdirSync(PACKED).filter((name) => name !== "make.sh");
  expect(names.length).toBeGreaterThan(25);
  await expectRows(
    names.map((name) => {
      const outcome = /^locked/.test(name) ? /encrypted/ : /^bomb/.test(name) ? /512 MB/ : 4;
      return [name, packed(name), outcome];
    }),
  );
});

test("junk around an archive, RAR and paths from elsewhere are graded, and damage is not", async () => {
  const own = (id) => within(id, GOOD);
  const withLinks = (id) => ({ [`${id}/a.h`]: { link: "b.h" }, [`${id}/b.h`]: "b", ...own(id) });
  const linked = {
    "hard/kept.txt": CORRECT_TS,
    "hard/simplefs-ops.ts": { hardLink: "hard/kept.txt" },
  };
  const falseEnd = Buffer.concat([Buffer.from("PK\x05\x06"), Buffer.alloc(40, 1)]);
  const flipped = (name) => packed(name).map((byte, at) => (at === 600 ? byte ^ 0x55 : byte));
  const leaves = /path that leaves the archive/;
  await expectRows([
    ["padded.zip", joined(zip(own("padded")), Buffer.alloc(200_000)), 4],
    ["signed.zip", joined(zip(own("signed")), "-- \nSent from my phone", falseEnd), 4],
    ["script.zip", joined("#!/bin/sh\nexit\n", zip(own("script")), "\n"), 4],
    ["zip-64.zip", joined("MZ", Buffer.alloc(900), packed("zip-64.zip")), 4],
    ["zip-lzma.zip", joined("junk", packed("zip-lzma.zip"), "junk"), 4],
    ["junk.tgz", joined(tarGz(own("junk")), "</html>"), 4],
    ["xz.txz", joined(packed("xz.tar.xz"), "</html>"), 4],
    ["lzip.tlz", joined(packed("lzip.tar.lz"), Buffer.alloc(700)), 4],
    ["zstd.zip", packed("zstd.tar.zst"), 4],
    ["four.rar", rar4(withLinks("four")), 4],
    ["five.rar", rar5(withLinks("five")), 4],
    ["outer.rar", rar5({ "outer/seven.7z": packed("seven.7z") }), 4, /found inside seven.7z/],
    ["hard.tar", tar(linked), 4],
    ["lone.gz", gzipSync(CORRECT_TS), 4, /should hold one folder/],
    ["endless.tar", tar(own("endless")).subarray(0, -1024), 4, /end is missing/],
    ["up.zip", zip(own("../../up")), 4, leaves],
    ["root.tgz", tarGz(own("/home/me/root")), 4, leaves],
    ["drive.zip", zip({ "C:\\Users\\me\\drive\\simplefs-ops.ts": CORRECT_TS }), 4, leaves],
    ["mixed.tgz", tarGz({ "notes.txt": "", ...own("tests/../../work") }), 4, leaves],
    ["cut.7z", packed("seven.7z").subarray(0, 700), /cut off/],
    ["cut-xz.txz", packed("xz.tar.xz").subarray(0, -20), /cut off/],
    ["cut-lzip.tlz", packed("lzip.tar.lz").subarray(0, -20), /cut off/],
    ["bad-7z.7z", flipped("seven.7z"), /damaged/],
    ["bad-zstd.tzst", flipped("zstd.tar.zst"), /damaged/],
    ["bad-lzip.tlz", flipped("lzip.tar.lz"), /damaged/],
  ]);
});

test("the checker in a students' kit reads the same formats", async () => {
  const space = workspace(TINY_SUITE);
  await space.run(["handout", "kit", "--lang", "ts"]);
  const checker = await install(space.path("kit"));
  const { stdout } = await checker("check", join(PACKED, "zstd.tar.zst"), "--format", "json");
  expect(JSON.parse(stdout).submissions).toMatchObject([{ id: "zstd", score: 4 }]);
});
