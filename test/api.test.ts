// The two promises: programs written against a release keep working, and what users stored opens.
// Add to the lists and the fixtures here, and never change what is in them.

import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv } from "ajv";
import * as api from "simplefs-grader";
import { describe, expect, test } from "vitest";
import { FORMAT_NAMES, render } from "../src/report/formats.js";
import { makeScreen } from "../src/report/terminal/style.js";
import { statesOf } from "../src/results/replay.js";
import { CORRECT_TS } from "./support/solutions.js";
import { THREE_OF_FOUR_TS, TINY_SUITE } from "./support/tiny-suite.js";
import { ROOT, workspace } from "./support/workspace.js";

const VERSION_1 = join(ROOT, "test/fixtures/v1");

test("the package exports these names, and no others", () => {
  const names = `BLOCKSIZE NUM_BLOCKS NUM_DATA_BLOCKS NUM_INODE_BLOCKS NUM_INODES
    NUM_INODES_PER_BLOCK MAX_FILE_SIZE MAX_FILES MAX_OPEN_FILES MAX_NAME_STRLEN INODE_FREE
    INODE_IN_USE DATA_BLOCK_FREE DATA_BLOCK_USED file_handle_array simplefs_formatDisk
    simplefs_allocInode simplefs_freeInode simplefs_readInode simplefs_writeInode
    simplefs_allocDataBlock simplefs_freeDataBlock simplefs_readDataBlock simplefs_writeDataBlock
    simplefs_dump simplefs_create simplefs_open simplefs_delete simplefs_close simplefs_read
    simplefs_write simplefs_seek mountImage mountFile checkConsistency DiskMisuse SetupError grade`;
  expect(Object.keys(api).sort()).toEqual(names.split(/\s+/).sort());
});

describe("grade()", () => {
  const space = workspace({
    ...TINY_SUITE,
    "class/a/simplefs-ops.ts": CORRECT_TS,
    "class/b/simplefs-ops.ts": THREE_OF_FOUR_TS,
  });
  const options = { testcases: space.path("testcases") };

  test("gives what the command prints", async () => {
    const results = await api.grade([space.path("class")], options);
    expect(results.submissions.map(({ score }) => score)).toEqual([4, 3]);
    expect(results).toEqual((await space.json(["grade", space.path("class")])).results);
  });

  test.each([
    ["nowhere", {}, /nowhere/],
    ["class", { limits: { cpuSeconds: 0 } }, /limits.cpuSeconds must be from/],
  ])("rejects a broken set-up (%s, %j)", async (path, more, message) => {
    const error = await api.grade([space.path(path)], { ...options, ...more }).catch((e) => e);
    expect(error).toBeInstanceOf(api.SetupError);
    expect(error.message).toMatch(message);
  });
});

describe("results.json, version 1", () => {
  const stored = JSON.parse(readFileSync(join(VERSION_1, "results.json"), "utf8"));

  test("meets today's schema", () => {
    const ajv = new Ajv({ allowUnionTypes: true });
    ajv.validate(JSON.parse(readFileSync(join(ROOT, "schema/results.schema.json"))), stored);
    expect(ajv.errors).toBeNull();
  });

  test.each(FORMAT_NAMES.filter((format) => format !== "gradescope"))(
    "shows as %s",
    async (format) => {
      const view = { screen: makeScreen(80, false), audience: "class" };
      const text = [...(await render(format, stored, view))].join("");
      expect(text).toContain("example-typical-bugs");
    },
  );

  test("replays to the disk that was recorded", () => {
    const { tests } = stored.submissions.find(({ id }) => id === "example-typical-bugs");
    const { actual, expected } = statesOf(tests[0].explanation.replay);
    const problems = (state) => api.checkConsistency(state.subarray(0, 2240));
    expect(problems(expected)).toEqual([]);
    expect(problems(actual.at(-1)).map(({ message }) => message)).toEqual([
      "data block 28 is allocated, but no file points to it",
      "data block 29 is allocated, but no file points to it",
    ]);
  });
});

test("a disk image of version 1 opens whole", async () => {
  const space = workspace();
  copyFileSync(join(VERSION_1, "simplefs.img"), space.path("simplefs.img"));
  const { exitCode, stdout } = await space.run(["disk", "simplefs.img", "--dump"]);
  expect([exitCode, stdout]).toEqual([0, readFileSync(join(VERSION_1, "simplefs.dump"), "utf8")]);

  api.mountFile(space.path("simplefs.img"));
  const contents = new Uint8Array(70);
  expect(api.simplefs_read(api.simplefs_open("notes"), contents, 70)).toBe(0);
  expect(Buffer.from(contents).toString()).toBe("0123456789".repeat(7));
  expect(api.simplefs_open("gone")).toBe(-1);
});
