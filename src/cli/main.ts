import { existsSync } from "node:fs";
import { constants } from "node:os";
import type { Argv } from "yargs";
// This entry wraps the help at spaces. yargs 18 would add a tenth to a check, by loading Unicode tables.
import yargs from "yargs/yargs";
import { codeOf, cureForShortage, messageOf, SetupError } from "../common/errors.js";
import { VERSION } from "../common/package.js";
import type { Command } from "./command.js";
import { note, terminal } from "./console.js";

const NAME = "simplefs-grader";

/** Only the command that was asked for is loaded: `check` runs on every save. */
const COMMANDS: Record<string, () => Promise<{ default: Command }>> = {
  check: () => import("./commands/check.js"),
  pull: () => import("./commands/pull.js"),
  grade: () => import("./commands/grade.js"),
  push: () => import("./commands/push.js"),
  compare: () => import("./commands/compare.js"),
  similar: () => import("./commands/similar.js"),
  run: () => import("./commands/run.js"),
  repro: () => import("./commands/repro.js"),
  expect: () => import("./commands/expect.js"),
  disk: () => import("./commands/disk.js"),
  lab: () => import("./commands/lab.js"),
  explore: () => import("./commands/explore.js"),
  audit: () => import("./commands/audit.js"),
  init: () => import("./commands/init.js"),
  handout: () => import("./commands/handout.js"),
  pack: () => import("./commands/pack.js"),
};

async function main(args: string[]): Promise<number> {
  const named = Object.hasOwn(COMMANDS, args[0] ?? "") ? args[0]! : undefined;
  const commands = await Promise.all(
    (named ? [named] : Object.keys(COMMANDS)).map((name) => COMMANDS[name]!()),
  );
  const parser = makeParser(protectPaths(args), named);
  let status = 0;
  for (const { default: command } of commands) {
    const name = command.usage.split(" ")[0]!;
    const withFlags = (inner: Argv): Argv =>
      command
        .flags(inner)
        .example(command.examples.map(([rest, what]) => [`$0 ${name} ${rest}`.trim(), what]));
    parser.command(command.usage, command.summary, withFlags, async (flags) => {
      // yargs lays out the help whenever a command runs. It is not shown, so it need not be wrapped.
      parser.wrap(null);
      status = await command.run(flags);
    });
  }
  await parser.parseAsync();
  return status;
}

function makeParser(args: string[], command: string | undefined): Argv {
  return yargs(args)
    .scriptName(NAME)
    .usage(
      command
        ? ""
        : "$0 <command>\n\nAn autograder for the SimpleFS lab, for solutions in C or TypeScript.",
    )
    .example([
      ["$0 check", "Check the solution in this folder"],
      ["$0 grade download.zip --out results", "Grade a class"],
      ["$0 grade --help", "A command's own flags"],
    ])
    .epilogue(
      "Exit status: 0 for success, 1 for a failed check, 2 for a wrong call or a broken set-up.",
    )
    .parserConfiguration({
      "parse-numbers": false,
      "parse-positional-numbers": false,
      "dot-notation": false,
    })
    .detectLocale(false)
    .version(VERSION)
    .alias("help", "h")
    .wrap(Math.min(terminal().width, 100))
    .demandCommand(1, "Name a command")
    .recommendCommands()
    .strict()
    .exitProcess(false)
    .fail((message: string | null, error: Error | undefined) => {
      if (error && !message) throw error;
      const help = [NAME, command, "--help"].filter(Boolean).join(" ");
      throw new SetupError(`${message!.replace(/\.$/, "")}. See "${help}".`);
    });
}

/** A path may start with "-": after "--", or wherever a file of that name exists. */
function protectPaths(args: string[]): string[] {
  const end = args.indexOf("--");
  const isPath = (arg: string, index: number): boolean =>
    arg.startsWith("-") &&
    ((end !== -1 && index > end) || (!arg.startsWith("--") && arg !== "-h" && existsSync(arg)));
  return args
    .map((arg, index) => (isPath(arg, index) ? `./${arg}` : arg))
    .filter((_, index) => index !== end);
}

function describeFailure(error: unknown): string {
  if (error instanceof SetupError) return error.message;
  if (codeOf(error)) {
    const cure = cureForShortage(error) ?? "Check the path, its permissions and the free space.";
    return `${messageOf(error)}. ${cure}`;
  }
  return `This is a fault in the grader; please report it.\n${(error as Error).stack ?? messageOf(error)}`;
}

// Exiting, rather than dying of the signal, lets temporary folders and workers be cleaned up.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
  process.on(signal, () => process.exit(128 + constants.signals[signal]));
}
// A limit on file size is then an error from the write, like a full disk.
process.on("SIGXFSZ", () => undefined);

let hasFailed = false;
function fail(error: unknown): void {
  if (hasFailed) return;
  hasFailed = true;
  note(`${NAME}: ${describeFailure(error)}`);
  // After an uncaught exception, workers or a compiler may still be running.
  process.stderr.write("", () => process.exit(2));
}

// A library that cannot start its process first throws something obscure. The cause follows as an
// event that nobody listens to, so that is given a turn to arrive.
process.on("uncaughtException", fail);
main(process.argv.slice(2)).then(
  (status) => (process.exitCode = status),
  (error: unknown) => setImmediate(fail, error),
);
