import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** Its licence is stricter than the grader's, so it must stay a package that a user can replace. */
const SEVEN_ZIP = "node_modules/7z-wasm";

/** Writes the licence of every package that has code in the bundles, as those licences ask. */
export function writeNotices(metafiles, path) {
  const inputs = metafiles.flatMap((metafile) => Object.keys(metafile.inputs));
  const folders = inputs.flatMap(
    (input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? [],
  );
  if (folders.some((folder) => folder.endsWith(SEVEN_ZIP))) {
    throw new Error("7z-wasm is under the LGPL, and must not be bundled. Load it at run time.");
  }
  const notices = [...new Set(folders)].sort().map((folder) => {
    const { name, version, license } = JSON.parse(
      readFileSync(join(folder, "package.json"), "utf8"),
    );
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), "utf8") : ""}`;
  });
  writeFileSync(path, [...notices, sevenZipNotice()].join(`\n${"-".repeat(80)}\n\n`));
}

function sevenZipNotice() {
  const read = (name) => readFileSync(join(SEVEN_ZIP, name), "utf8");
  return [
    `7z-wasm ${JSON.parse(read("package.json")).version} (LGPL 2.1 or later, with the unRAR restriction)`,
    "None of its code is in these bundles. npm installs it as a package of its own, which the\n" +
      "grader loads unchanged, and only for archives that Node.js cannot decode.",
    read("License.txt"),
    read("unRarLicense.txt"),
  ].join("\n\n");
}
