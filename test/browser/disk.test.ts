import fc from "fast-check";
import { expect, test } from "vitest";
import { STATE_SIZE } from "../../src/core/machine-state.js";
import { damage, explanationOf, replayOf, submissionOf, testOf } from "../report/html-records.js";
import { openFeedback } from "./pages.js";

function openReplay(replay) {
  const explanation = explanationOf("write.size", { replay });
  return openFeedback(submissionOf("1", [testOf("a", "failed", { explanation })]));
}

const side = (page, name) => page.getByRole("group", { name, exact: true });
const blockNames = (disk, selector) =>
  disk.locator(selector).evaluateAll((blocks) => blocks.map((block) => block.ariaLabel));

test("opens on the call that went wrong, with inconsistent blocks named in words", async () => {
  const page = await openReplay(replayOf(damage));
  expect(await page.getByRole("status").textContent()).toContain("Call 3 of 3");
  const actual = side(page, "Actual");
  expect(await blockNames(actual, ".block.differs")).toEqual([
    "block 2: shared: pointer 2 of notes and pointer 0 of other, differs",
    "block 3: freed: bytes 64 to 69 of other, differs",
    "block 4: leaked, differs",
  ]);
  expect(await actual.locator(".problem").allInnerTexts()).toEqual(["shared", "freed", "leaked"]);
  expect(await side(page, "Expected").locator(".problem").count()).toBe(0);
  expect(await actual.locator(".handle").textContent()).toContain("notes at offset 10");
  expect(await actual.locator(".inode").count()).toBe(8);
  expect(await actual.locator(".block").count()).toBe(30);
  const sign = await actual
    .locator(".block.differs")
    .first()
    .evaluate((block) => getComputedStyle(block, "::after").content);
  expect(sign).toContain("≠");
});

test("marks the wrong bytes of a file, and none past its end", async () => {
  const written = (text) => (disk) => disk.writeDataBlock(1, Buffer.from(text));
  const page = await openReplay(
    replayOf(written("aXYd".padEnd(36, ".") + "junk"), written("abcd".padEnd(36, "."))),
  );
  expect(await side(page, "Expected").locator(".bytes mark").allTextContents()).toEqual(["b", "c"]);
  expect(await side(page, "Actual").locator(".bytes mark").allTextContents()).toEqual(["X", "Y"]);
});

test("the keyboard steps through the calls and looks into blocks", async () => {
  const page = await openReplay(replayOf(damage));
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press("Tab", "Tab", "Enter");
  expect(await page.getByRole("status").textContent()).toBe('Call 2 of 3: open("notes")');
  expect(await side(page, "What changed").locator("tbody tr > *").allTextContents()).toEqual([
    "handle 0",
    "free",
    "inode 0, offset 10",
  ]);
  await press("Tab", "Tab", "Tab", "ArrowUp");
  expect(await blockNames(side(page, "After the call"), ".block.changed")).toEqual([
    "block 0: bytes 0 to 63 of notes, changed",
    "block 1: bytes 64 to 99 of notes, changed",
  ]);
  await press("Tab", "Tab", "ArrowRight");
  const inspector = side(page, "After the call").locator(".inspector");
  expect(await inspector.textContent()).toContain("Block 1 bytes 64 to 99 of notes456789");
  await press("ArrowDown");
  expect(await inspector.textContent()).toContain("Block 11 free");
});

test("a call that never returned has no differences to mark", async () => {
  const replay = replayOf(() => {}, damage);
  delete replay.steps[2].returned;
  const page = await openReplay({ ...replay, stopped: true });
  expect(await side(page, "What differs").textContent()).toContain("never returned");
  expect(await page.locator(".disk .differs").count()).toBe(0);
});

test("junk in every field leaves the picture whole", async () => {
  const junk = fc.uint8Array({ minLength: STATE_SIZE, maxLength: STATE_SIZE });
  const steps = fc.sample(junk, { seed: 1, numRuns: 6 }).map((state) => {
    // Junk is read only from inodes that are in use.
    for (let at = 64; at < 320; at += 32) state.set([0x31, 0, 0, 0], at);
    return { call: "junk", changes: [[0, Buffer.from(state).toString("base64")]] };
  });
  const page = await openReplay({ steps, expected: steps[0] });
  for (const call of await page.getByRole("radio", { name: "junk" }).all()) {
    await call.click();
    expect(await page.locator(".block").count()).toBe(60);
    const overflows = await page
      .locator(".disk")
      .evaluateAll((disks) => disks.map((disk) => disk.scrollWidth - disk.clientWidth));
    expect(overflows).toEqual([0, 0]);
  }
});
