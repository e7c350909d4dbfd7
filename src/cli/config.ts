// simplefs.config.json: an assignment's settings. Flags override it.

import { existsSync, readFileSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { decodeText } from "../common/decode.js";
import { messageOf, SetupError } from "../common/errors.js";
import { adjustmentsIn } from "../gradebook/adjustments-file.js";
import type { Config } from "./config-schema.js";

const DEFAULT_PATH = "simplefs.config.json";

export async function readConfig(named: string | undefined): Promise<Config> {
  if (named === undefined && !existsSync(DEFAULT_PATH)) return {};
  const path = named ?? DEFAULT_PATH;
  const { validateConfig } = await import("./config-schema.js");
  const config = validateConfig(parse(path), path);
  const besideConfig = (folder?: string): string | undefined =>
    folder === undefined || isAbsolute(folder) ? folder : join(dirname(path), folder);
  return {
    ...config,
    testcases: besideConfig(config.testcases),
    expected: besideConfig(config.expected),
    submissions: besideConfig(config.submissions),
    adjustments: besideConfig(config.adjustments),
  };
}

/** Where the staff's files are looked for: beside the config, and in the working folder. */
export function courseFolders(flags: { config?: string }): string[] {
  return [dirname(flags.config ?? DEFAULT_PATH), "."];
}

/** The file that is named, else the usual one beside the config or in the working folder. */
export function findAdjustments(
  flags: { adjustments?: string; config?: string },
  config: Config,
): string | undefined {
  return (
    flags.adjustments ?? config.adjustments ?? courseFolders(flags).map(adjustmentsIn).find(Boolean)
  );
}

function parse(path: string): unknown {
  let text: string;
  try {
    text = decodeText(readFileSync(path));
  } catch (error) {
    throw new SetupError(
      `Could not read ${path} (${messageOf(error)}). Check the path in --config.`,
    );
  }
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /at position (\d+)/.exec(messageOf(error))?.[1];
    const line = position ? `, line ${text.slice(0, Number(position)).split("\n").length}` : "";
    throw new SetupError(
      `${path}${line} is not JSON: ${messageOf(error)}. Use straight double quotes, and no ` +
        "comments or commas before a closing bracket.",
    );
  }
}
