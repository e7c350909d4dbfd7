import { openClass, openSubmission } from "../../src/intake/index.js";
import { workspace } from "./workspace.js";

/** Enough of a solution to be recognised as one. The mark tells one from another. */
export const solutionC = (mark = "") => `// ${mark}\nint simplefs_create(char *name) {\n}\n`;
export const solutionTs = (mark = "") => `// ${mark}\nexport function simplefs_create() {}\n`;

function describe(result) {
  if ("reason" in result) return result;
  const text = result.files.get(result.main);
  return { ...result, paths: [...result.files.keys()].sort(), mark: /^\/\/ (.*)/.exec(text)?.[1] };
}

/** What `check` would take in from `path`. */
export async function takeIn(path) {
  const entry = await openSubmission(path);
  return { id: entry.id, ...describe(await entry.read()) };
}

/** The same, for `path` among new `files`. */
export function takeInFrom(files, path = Object.keys(files)[0].split("/")[0]) {
  return takeIn(workspace(files).path(path));
}

/** What `grade` would take in from `paths` in a workspace, with that workspace's path left out. */
export async function takeInClass(space, ...paths) {
  const { entries, notes } = await openClass(paths.map((path) => space.path(path)));
  const local = (text) => text.replaceAll(`${space.dir}/`, "");
  const byId = {};
  for (const entry of entries) {
    const result = describe(await entry.read());
    const { student, late, source } = entry;
    const warnings = result.warnings.map(local);
    byId[entry.id] = { ...result, student, late, warnings, source: local(source) };
  }
  const marks = Object.fromEntries(entries.map(({ id }) => [id, byId[id].mark ?? "invalid"]));
  return { ids: entries.map((entry) => entry.id), byId, marks, notes: notes.map(local) };
}
