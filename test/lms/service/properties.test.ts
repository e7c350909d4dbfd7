// What reads addresses, names, comments and stored files, on generated input. Nothing here can
// reach a network: these functions only work on text.

import { posix } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { SetupError } from "../../../src/common/errors.js";
import { fileAddress, parseAddress } from "../../../src/lms/moodle/service/address.js";
import { failureIn } from "../../../src/lms/moodle/service/failures.js";
import { FolderNames } from "../../../src/lms/moodle/service/file-names.js";
import { Journal } from "../../../src/lms/moodle/service/journal.js";
import { readManifest } from "../../../src/lms/moodle/service/manifest.js";
import { NO_COMMENT, rewrite } from "../../../src/lms/moodle/service/stored-comment.js";
import { workspace } from "../../support/workspace.js";
import { graded } from "../support.js";

const check = (...parts) => fc.assert(fc.property(...parts), { seed: 22, numRuns: 200 });
const madeOf = (...pieces) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 8 }).map((all) => all.join(""));

test("an address needs HTTPS unless it is on loopback, and has one spelling", () => {
  const loopback = ["localhost", "LOCALHOST:8080", "127.0.0.1", "127.9.8.7:81", "[::1]", "0x7f.1"];
  const others = [
    "a.invalid",
    "localhost.invalid",
    "127.0.0.1.invalid",
    "192.0.2.1",
    "[2001:db8::1]",
  ];
  const parts = [
    fc.constantFrom("http", "https", "HTTP"),
    fc.constantFrom(...loopback, ...others),
    fc.constantFrom("", "/moodle", "/a/b/"),
    fc.nat(),
    fc.constantFrom("", "&action=grading", "#top"),
  ];
  check(...parts, (scheme, host, path, id, tail) => {
    const parse = () =>
      parseAddress(`${scheme}://${host}${path}/mod/assign/view.php?id=${id}${tail}`);
    if (scheme !== "https" && others.includes(host))
      return (expect(parse).toThrow(/with https:/), true);
    const { site, moduleId, page } = parse();
    expect([site, moduleId]).toEqual([
      new URL(`${scheme}://${host}`).origin + path.replace(/\/$/, ""),
      id,
    ]);
    expect(parseAddress(page)).toEqual(parse());
  });
});

test("any other text is refused, without being repeated", () => {
  const texts = fc.oneof(
    fc.string().map((text) => `${text}SECRET`),
    fc.webUrl().map((url) => `${url}?token=SECRET`),
    fc
      .constantFrom("https://me:SECRET@a.invalid", "ftp://a.invalid")
      .map((at) => `${at}/mod/assign/view.php?id=1`),
  );
  check(texts, (text) => {
    expect(() => parseAddress(text)).toThrow(SetupError);
    expect(() => parseAddress(text)).not.toThrow(/SECRET/);
  });
});

test("a file's address is taken only if it leads to the site's own script", () => {
  const address = parseAddress("https://a.invalid/m/mod/assign/view.php?id=1");
  const starts = fc.constantFrom(
    "https://a.invalid",
    "http://a.invalid",
    "https://a.invalid:444",
    "//b.invalid",
  );
  const SCRIPT = "/m/webservice/pluginfile.php";
  const middles = madeOf("@b.invalid", ".b.invalid", "\\", "/..", "/%2e%2e", "/1", "x", "?", "#");
  check(starts, fc.oneof(fc.constant(""), middles), middles, (start, before, after) => {
    const url = fileAddress(address, start + before + SCRIPT + after);
    if (url)
      expect(url.href).toMatch(/^https:\/\/a\.invalid\/m\/webservice\/pluginfile\.php($|[/?#])/);
    else expect(start === "https://a.invalid" && !before && /^(\/1)*$/.test(after)).toBe(false);
  });
});

test("whatever files are called, each gets a path of its own inside the folder", () => {
  const name = madeOf(
    "a",
    "A",
    ".",
    "..",
    "/",
    "\\",
    "\0",
    "2_",
    "é",
    "e\u0301",
    "\ud800",
    "長".repeat(90),
  );
  check(fc.array(fc.tuple(fc.array(name, { maxLength: 3 }), name)), (files) => {
    const names = new FolderNames();
    const paths = files.map(([folders, file]) => names.takePath(folders, file).toLowerCase());
    expect(new Set(paths).size).toBe(files.length);
    for (const path of paths) {
      expect(posix.join("/in", path)).toBe(`/in/${path}`);
      expect(path).not.toMatch(/[\\\0]/);
      expect(path.split("/").every((part) => Buffer.byteLength(part) <= 255)).toBe(true);
      expect(paths.some((other) => other.startsWith(`${path}/`))).toBe(false);
    }
  });
});

test("rewriting a comment changes our part, and keeps the markup around it", () => {
  const markup = madeOf(
    "<p>Good</p>",
    '<a href="?a&amp;b">x</a>',
    "<ul><li>1 &lt; 2</li></ul>",
    "<img src=@@PLUGINFILE@@/a>",
  );
  const message = madeOf("<b>", "&", '"', "\n", "\n\n", "  ", "\\", "-", "error.", "&nbsp;");
  const result = fc.oneof(
    fc.integer({ min: 0, max: 100 }).map((score) => graded(1, score)),
    message.map((text) =>
      graded(1, 0, { status: "build-error", problem: { message: `a.c: ${text}` } }),
    ),
  );
  const write = (stored, row) => rewrite(stored, row, { grade: row.score / 4, maximum: 25 });
  check(
    markup,
    markup,
    result,
    result,
    fc.constantFrom("<br>", "<br />"),
    (above, below, old, now, br) => {
      const text = `${above}<p>${write(NO_COMMENT, old).text.replaceAll("<br>", br)}</p>${below}`;
      const rewritten = write({ text, format: 1 }, now);
      expect(rewritten.text).toBe(`${above}<p>${write(NO_COMMENT, now).text}</p>${below}`);
      expect(rewritten.hasTeachersWords).toBe(above + below !== "");
      expect(write(rewritten, now)).toMatchObject({ text: rewritten.text, wasCurrent: true });
      if (old.score !== now.score) expect(rewritten.wasCurrent).toBe(false);
    },
  );
});

test("a journal that is cut anywhere keeps its whole lines, and takes new ones", () => {
  const space = workspace();
  const sent = (userId) => ({
    userId,
    attempt: 0,
    grade: 5,
    digest: "",
    isShared: false,
    sentAt: 1,
    savedAt: 2,
  });
  const open = () => new Journal(space.dir, "here");
  [1, 2, 3].forEach((id) => open().add(sent(id)));
  const whole = space.read("pushed.jsonl");
  check(fc.nat(whole.length), (length) => {
    space.write({ "pushed.jsonl": whole.slice(0, length) });
    open().add(sent(4));
    const known = [1, 2, 3, 4].filter((id) =>
      open().untouched(id, { attempt: 0, grade: 5, savedAt: 2 }),
    );
    expect(known).toEqual([...[1, 2, 3].slice(0, whole.slice(0, length).split("}").length - 1), 4]);
  });
});

test("a manifest is refused unless its paths stay inside the folder", () => {
  const space = workspace();
  const name = madeOf("a", "..", ".", "/", "\\");
  check(name, name, fc.jsonValue(), (folder, path, junk) => {
    const work = {
      folder,
      version: "",
      files: [{ path, sha256: "" }],
      handedIn: 0,
      secondsLate: 0,
    };
    const authors = [{ siteId: "", name: "", members: [], version: "", work }];
    const read = (value) => () =>
      readManifest(space.write({ "moodle-pull.json": JSON.stringify(value) }).dir);
    const full = `/in/${folder}/${path}`;
    const isInside =
      posix.normalize(full) === full && !/\\|\/$/.test(full) && !folder.includes("/");
    const manifest = read({ schemaVersion: 1, address: "", authors });
    if (isInside) expect(manifest().authors).toEqual(authors);
    else expect(manifest).toThrow(/Pull into a new folder/);
    expect(read(junk)).toThrow(SetupError);
  });
});

test("any error of Moodle's becomes one short line with a cure", () => {
  const text = fc.oneof(
    fc.string({ unit: "binary", size: "large" }),
    fc.constantFrom("constructor", "\n\x1b"),
    fc.jsonValue(),
  );
  check(text, text, (errorcode, message) => {
    const failure = failureIn({ exception: "moodle_exception", errorcode, message }, "a call");
    expect(failure.message).toMatch(
      /^Moodle refused a call \("\P{Cc}{0,2400}"\)\. [A-Z]\P{Cc}*\.$/u,
    );
  });
});
