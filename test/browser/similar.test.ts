// The page of similar solutions, as the real command writes it.

import { beforeAll, expect, test } from "vitest";
import { C, classOf, disguised } from "../similar/support.js";
import { edit } from "../support/solutions.js";
import { workspace } from "../support/workspace.js";
import { openFile } from "./pages.js";

const MARKUP = "<img src=x onerror=alert(1)>";
const ODD = edit(C.strings, "// handle number", `// </script>${MARKUP} handle number`);

const space = workspace(
  classOf({
    ...C,
    strings: ODD,
    [MARKUP]: `// signed\n\n\n${ODD.replaceAll("node)", "node )")}`,
    "ring-1": disguised(C.remaining, "c", 1),
    "ring-2": disguised(C.remaining, "c", 2),
  }),
);
beforeAll(async () => {
  await space.run(["grade", "--filter", "open", "--out", "out"]);
  expect((await space.run(["similar", "--out", "out"])).exitCode).toBe(0);
});

async function openPair(id, options) {
  const page = await openFile(space.path("out/similar.html"), options);
  await page.locator(".pairs a", { hasText: id }).first().click();
  await page.locator(".sides").waitFor();
  return page;
}

test("the class report leads to the pairs, the groups and what a score does not prove", async () => {
  const report = await openFile(space.path("out/report.html"));
  expect(await report.getByRole("link", { name: "Similar solutions" }).getAttribute("href")).toBe(
    "similar.html",
  );

  const page = await openFile(space.path("out/similar.html"));
  expect(await page.locator(".pairs .flagged").count()).toBe(4);
  for (const flag of await page.locator(".pairs .flagged").allTextContents()) {
    expect(flag).toMatch(/^flagged: (identical|near-identical|stands out)$/);
  }
  expect(await page.locator(".groups").textContent()).toContain(
    "Group of 3: remaining, ring-1, ring-2",
  );
  expect(await page.locator(".reading").textContent()).toMatch(/does not prove.*AI assistant/);
  expect(await page.locator(".left-out").textContent()).toContain("barely-begun");
  await page.getByRole("searchbox").fill("RING-2");
  await expect.poll(() => page.locator(".pairs .flagged").count()).toBe(2);
});

test("a pair shows its place, and the rare names, comments and bugs that it shares, as text", async () => {
  const page = await openPair(MARKUP);
  expect(await page.locator("h1").textContent()).toBe(`${MARKUP} and strings`);
  expect(await page.locator(".here").textContent()).toMatch(/^this pair 0\.[678]\d$/);
  const names = await page.locator(".names code").allTextContents();
  expect(names).toContain("inode_no");
  expect(names).not.toContain("nbytes");
  const remarks = await page.locator(".remarks").textContent();
  expect(remarks).toContain(`</script>${MARKUP} handle number`);
  expect(remarks).not.toMatch(/Make a file|table of open files/);
  expect(await page.locator(".bugs").textContent()).toMatch(/open\/.*only these two/);
  expect(await page.locator(".listing pre").last().textContent()).toBe(ODD);
  expect(await page.locator("img").count()).toBe(0);

  await page.goBack();
  await expect.poll(() => page.locator(":focus").textContent()).toContain(MARKUP);
});

test.each([390, 1280])(
  "at %i pixels, a match is linked to its other side, and rare ones are stronger",
  async (width) => {
    const page = await openPair(MARKUP, { viewport: { width, height: 800 } });
    const [left, right] = await page.locator(".side").all();
    const line = (side, text) => side.locator(".line", { hasText: text }).first();
    expect(await line(left, "strncat(part,buf").getAttribute("class")).toBe("line rare");
    expect(await line(left, "inode_number=-1").getAttribute("class")).toBe("line common");
    expect(await line(left, "got block").getAttribute("class")).toBe("line");

    await line(left, "strncat(part,buf").click();
    await expect
      .poll(() => line(right, "strncat(part,buf").getAttribute("class"))
      .toContain("chosen");
    const [pane, twin] = [
      await right.locator(".pane").boundingBox(),
      await line(right, "strncat(part,buf").boundingBox(),
    ];
    expect(twin.y).toBeGreaterThan(pane.y);
    expect(twin.y).toBeLessThan(pane.y + pane.height);

    await page.getByRole("button", { name: "Next match" }).press("Enter");
    await expect.poll(() => page.getByRole("status").textContent()).toBe("Match 7 of 7, in seek");
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    expect((await left.boundingBox()).y === (await right.boundingBox()).y).toBe(width === 1280);
  },
);
