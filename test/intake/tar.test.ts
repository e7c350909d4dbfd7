// The forms of tar that a library is most likely to read differently.

import { join } from "node:path";
import { expect, test } from "vitest";
import { tar } from "../support/archives.js";
import { PACKED, solutionC, takeIn, takeInClass, takeInFrom } from "../support/intake.js";
import { workspace } from "../support/workspace.js";

const unsigned = (byte) => byte;
const signed = (byte) => (byte << 24) >> 24;

/** A tar without its end mark, of one file whose name is in Windows-1252. */
function entry(path, contents, valueOf = unsigned) {
  const bytes = tar({ x: contents }).subarray(0, -1024);
  bytes.write(path, "latin1");
  bytes.fill(" ", 148, 156);
  const sum = bytes.subarray(0, 512).reduce((total, byte) => total + valueOf(byte), 0);
  bytes.write(`${sum.toString(8).padStart(6, "0")}\0`, 148);
  return bytes;
}

test.each([
  ["unsigned", unsigned],
  ["signed", signed],
])("names that are not UTF-8 keep students apart, with a checksum of %s bytes", async (_, sum) => {
  const entries = ["andré", "andrè"].map((id) => entry(`${id}/simplefs-ops.c`, solutionC(id), sum));
  const space = workspace({ "class.tar": Buffer.concat([...entries, Buffer.alloc(1024)]) });
  expect((await takeInClass(space, "class.tar")).marks).toEqual({ andré: "andré", andrè: "andrè" });
});

test("a long name may hold a line break", async () => {
  const name = `${"long".repeat(30)}\n.h`;
  const bytes = tar({ "x/simplefs-ops.c": solutionC(), [`x/${name}`]: "" });
  expect((await takeInFrom({ "x.tar": bytes })).paths).toEqual([name, "simplefs-ops.c"]);
});

test.each(["gnu", "00", "01", "10"])("sparse-%s.tgz gets its holes back", async (version) => {
  const { files } = await takeIn(join(PACKED, `sparse-${version}.tgz`));
  const holes = `${"\0".repeat(12 * 1024)}x\n`.repeat(50);
  const written = `export * from "./é ops.js";\n/*\n${holes}*/\n`;
  expect(files.get("simplefs-ops.ts") === written).toBe(true);
});
