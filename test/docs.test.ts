// The README and the docs, held against the command. test/slow/walk.test.ts runs their examples.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, workspace } from "./support/workspace.js";

const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs")).flatMap((name) => (/\.md$/.test(name) ? `docs/${name}` : [])),
];
const read = (page) => readFileSync(join(ROOT, page), "utf8");
const matches = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]);
const run = (...args) => workspace().run(args, { cwd: ROOT });

test("the README shows what grade and check print", async () => {
  const [table, explanation] = matches(read("README.md"), /```text\n([^]*?)```/g);
  expect((await run("grade")).stdout).toContain(table);
  expect((await run("check", "submissions/example-typical-bugs")).stdout).toContain(explanation);
});

test("every command that the docs give exists, with its flags", async () => {
  const lines = PAGES.flatMap((page) =>
    matches(read(page), /(?:^|`|npx |bin\/)simplefs-grader(?:\.js)? ([a-z]+[^`|#&\n]*)/gm),
  );
  const commands = new Set(lines.map((line) => line.split(" ")[0]));
  expect(commands.size).toBeGreaterThan(10);
  for (const command of commands) {
    const { stdout: help } = await run(command, "--help");
    expect(help).toMatch(new RegExp(`^simplefs-grader ${command}\\b`));
    const uses = lines.filter((line) => line.split(" ")[0] === command).join(" ");
    for (const flag of matches(uses, / --(?:no-)?([a-z-]+)/g)) {
      expect(help, `${command} --${flag}`).toMatch(new RegExp(`--(no-)?${flag}\\s`));
    }
  }
});

test.each(PAGES)("the links of %s lead somewhere", (page) => {
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-");
  const broken = matches(read(page), /\]\((?!https?:)([^)]+)\)/g).filter((link) => {
    const [file, anchor] = link.split("#");
    const target = file ? join(dirname(page), file) : page;
    if (!existsSync(join(ROOT, target))) return true;
    return (
      anchor &&
      !matches(read(target), /^#+ (.*)/gm)
        .map(anchorOf)
        .includes(anchor)
    );
  });
  expect(broken).toEqual([]);
});
