import { loadLibrary } from "../../src/audit/library.js";
import { labOf, settingsOf, SWITCH_NAMES } from "../../src/oracle/lab.js";

export const EVERY_LAB = Array.from({ length: 2 ** SWITCH_NAMES.length }, (_, bits) =>
  SWITCH_NAMES.filter((_, bit) => bits & (1 << bit)),
);

export const configFor = (names, more = {}) => ({
  "simplefs.config.json": JSON.stringify({ lab: settingsOf(names), ...more }),
});

const libraries = new Map();

/** The source of one solution of the fault library, in the lab with these switches. */
export function sourceOf(name, language = "ts", names = []) {
  const key = `${language} ${names}`;
  if (!libraries.has(key)) libraries.set(key, loadLibrary(language, labOf(settingsOf(names))));
  const { submission } = libraries.get(key).find((each) => each.name === name);
  return submission.files.get(submission.main);
}
