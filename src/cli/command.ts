import type { Argv, ArgumentsCamelCase } from "yargs";

export interface Command<Flags = object> {
  /** In yargs's form, such as "run <testcase> [submission]". */
  usage: string;
  summary: string;
  /** Each is what follows the command's name, and what that does. */
  examples: [string, string][];
  flags(parser: Argv): Argv<Flags>;
  /** Returns the exit status. */
  run(flags: ArgumentsCamelCase<Flags>): Promise<number>;
}

/** Lets TypeScript work out `Flags` from the definition. */
export function defineCommand<Flags>(command: Command<Flags>): Command<Flags> {
  return command;
}
