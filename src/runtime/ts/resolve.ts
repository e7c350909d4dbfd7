import { posix } from "node:path";

const EXTENSIONS = ["ts", "mts", "cts", "js", "mjs", "cjs", "json"];
const DISK_MODULE = /^(.*\/)?simplefs-disk(\.[cm]?[jt]s)?$/i;

/** The modules that the sandbox provides, by the names that reach them. */
const PROVIDED: [RegExp, string][] = [
  [DISK_MODULE, "simplefs-disk"],
  [/^(node:)?buffer$/, "node:buffer"],
  [/^(node:)?assert(\/strict)?$/, "node:assert"],
];

export function isDiskModule(path: string): boolean {
  return DISK_MODULE.test(path);
}

/**
 * The provided module, or the one of `files`, that an import names. It never looks at the disk,
 * so no path or link can lead outside the submission.
 */
export function resolveImport(
  specifier: string,
  from: string,
  files: string[],
): string | undefined {
  const provided = PROVIDED.find(([pattern]) => pattern.test(specifier));
  if (provided) return provided[1];
  if (!/^\.\.?(\/|$)/.test(specifier)) return undefined;

  const path = posix.join(posix.dirname(from), specifier);
  // As in TypeScript, "./x.js" means x.ts where there is one.
  const candidates = [
    path.replace(/\.([cm]?)js$/, ".$1ts"),
    path,
    ...EXTENSIONS.map((extension) => `${path}.${extension}`),
    ...EXTENSIONS.map((extension) => posix.join(path, `index.${extension}`)),
  ].filter((candidate) => EXTENSIONS.includes(posix.extname(candidate).slice(1)));

  const exact = candidates.find((candidate) => files.includes(candidate));
  // Letter case does not matter on the Windows or Mac machine where the import was written.
  const folded = candidates.map((candidate) => candidate.toLowerCase());
  return exact ?? files.find((file) => folded.includes(file.toLowerCase()));
}
