import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { execa } from "execa";
import { afterAll } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const BIN = join(ROOT, "bin/simplefs-grader.js");

const folders = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** macOS has no sandbox, and `grade` would refuse every test's C there. */
function whereverCRuns(args) {
  const refuses = process.platform === "darwin" && args[0] === "grade";
  return refuses && !args.includes("--no-sandbox") ? args.toSpliced(1, 0, "--no-sandbox") : args;
}

/** A new temporary folder that holds `files`, in which to run the real command. */
export function workspace(files = {}) {
  const dir = realpathSync(mkdtempSync(join(tmpdir(), "simplefs-test-")));
  folders.push(dir);
  const space = {
    dir,
    path: (...parts) => join(dir, ...parts),
    read: (name) => readFileSync(join(dir, name), "utf8"),
    write(more) {
      for (const [name, contents] of Object.entries(more)) {
        mkdirSync(dirname(join(dir, name)), { recursive: true });
        writeFileSync(join(dir, name), contents);
      }
      return space;
    },
    run: (args, options = {}) =>
      execa(process.execPath, [BIN, ...whereverCRuns(args)], {
        cwd: dir,
        reject: false,
        stripFinalNewline: false,
        ...options,
        // A test's output must not depend on the terminal or the CI service that runs it.
        env: {
          NO_COLOR: "1",
          FORCE_COLOR: undefined,
          GITHUB_ACTIONS: undefined,
          npm_command: undefined,
          ...options.env,
        },
      }),
    /** Runs with `--format json`. `first` is the first submission, and `byId` has them all. */
    async json(args, options) {
      const result = await space.run([...args, "--format", "json"], options);
      if (!result.stdout) throw new Error(`No results (${result.exitCode}): ${result.stderr}`);
      const results = JSON.parse(result.stdout);
      const byId = Object.fromEntries(results.submissions.map((each) => [each.id, each]));
      return { ...result, results, byId, first: results.submissions[0] };
    },
  };
  return space.write(files);
}
