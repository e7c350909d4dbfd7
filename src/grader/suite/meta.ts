import { SetupError } from "../../common/errors.js";
import { type Operation, OPERATIONS } from "../../core/signatures.js";
import { finishesWithin } from "../../runtime/watchdog.js";
import { SWITCH_NAMES, SWITCHES } from "../../oracle/lab.js";
import type { Scripts, TestcaseModule } from "./scripts.js";
import type { TestcaseMeta } from "./testcase-api.js";

const LOAD_MILLISECONDS = 10_000;

const FIELDS: Record<string, { wanted: string; accepts(value: unknown): boolean }> = {
  title: { wanted: "a string", accepts: (value) => typeof value === "string" },
  points: {
    wanted: "a number, 0 or more",
    accepts: (value) => typeof value === "number" && value >= 0 && value < Infinity,
  },
  hidden: { wanted: "true or false", accepts: (value) => typeof value === "boolean" },
  lab: {
    wanted: `true or false for some of ${SWITCH_NAMES.join(", ")}`,
    accepts: (value) =>
      typeof value === "object" &&
      value !== null &&
      Object.entries(value).every(
        ([name, on]) => Object.hasOwn(SWITCHES, name) && typeof on === "boolean",
      ),
  },
  about: {
    wanted: `one of ${OPERATIONS.join(", ")}, or a list of them`,
    accepts: (value) => [value].flat().every((op) => OPERATIONS.includes(op as Operation)),
  },
};

/** Checks that each file is a testcase, and returns what its `meta` gives. */
export function readMetas(scripts: Scripts, files: string[]): Map<string, TestcaseMeta> {
  const metas = new Map<string, TestcaseMeta>();
  const readAll = (): void => files.forEach((file) => metas.set(file, readMeta(scripts, file)));
  if (finishesWithin(LOAD_MILLISECONDS, readAll)) return metas;
  throw new SetupError(`The testcase ${files[metas.size]} never finishes loading. Fix its loop.`);
}

function readMeta(scripts: Scripts, file: string): TestcaseMeta {
  const { meta = {}, default: body } = loadModule(scripts, file);
  if (typeof body !== "function") {
    throw new SetupError(
      `The testcase ${file} has no default export that is a function. Add one, or start the ` +
        "file's name with _ if it is a helper.",
    );
  }
  if (typeof meta !== "object" || meta === null) {
    throw new SetupError(`In ${file}, meta must be an object: { title, points, hidden }.`);
  }
  const given = Object.entries(meta).filter(([, value]) => value !== undefined);
  for (const [key, value] of given) {
    const field = Object.hasOwn(FIELDS, key) ? FIELDS[key] : undefined;
    // A misspelt `hidden` would otherwise show a testcase to the students.
    if (!field)
      throw new SetupError(
        `In ${file}, meta.${key} is not one of ${Object.keys(FIELDS).join(", ")}.`,
      );
    if (!field.accepts(value))
      throw new SetupError(`In ${file}, meta.${key} must be ${field.wanted}.`);
  }
  return Object.fromEntries(given);
}

function loadModule(scripts: Scripts, file: string): TestcaseModule {
  try {
    return scripts.load(file, () => undefined);
  } catch (error) {
    throw new SetupError(
      `The testcase ${file} throws as it loads. Fix: ${scripts.describe(error)}`,
    );
  }
}
