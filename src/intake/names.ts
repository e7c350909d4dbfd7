// What the name of a file or folder says about it.

const SOURCE = /\.([cm]?[tj]s|json|c|h|hh|hpp|inc|inl)$/i;
/** What `check --out` leaves in a student's folder. */
const SAVED_RECORD = /^results(-\d+)?\.json$/;
const PROGRAM = /(?<!\.d)\.([cm]?[tj]s|c)$/i;
const SOLUTION = /^simplefs-ops\.([cm]?[tj]s|c)$/i;
const PACKED =
  "tar|gz|tgz|gzip|zipx?|rar|7z|bz2?|bzip2|tbz2?|tb2|tz2|xz|txz|t?zst|zstd|lzma|t?lz|z|taz";
const ARCHIVE = new RegExp(`\\.(${PACKED})$`, "i");
/** What a report or a build makes may quote the solution, but is not one. */
const NEVER_SOURCE =
  /\.(pdf|docx?|odt|rtf|md|tex|html?|ipynb|patch|diff|log|png|jpe?g|gif|mp4|mov|[oais]|so|out|exe|gch|map|d\.[cm]?ts)$/i;

const JUNK =
  /^(\..*|__MACOSX|node_modules|Thumbs\.db|desktop\.ini|package-lock\.json|(c-)?testcases|expected_output|myoutput)$/is;
/**
 * In Moodle, a student with one name may have "." as a first name. Only "._" is then macOS's junk.
 */
const MOODLE_DOT_NAME = /^\.([^_].*)?_\d+_assignsubmission_/s;
const BUILT = /^(dist|build|out|coverage)$/i;
const BACKUP =
  /(^|[^a-z])(back_?ups?|bak|old(er)?|copy|orig(inal)?|prev(ious)?|starter|template|skeleton|te?mp)([^a-z]|$)/i;

/** What a browser, or Canvas after many uploads, adds to a name that is taken. */
const COPY_SUFFIX = /(?: ?\((\d{1,3})\)|-([\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}))$/i;
/** Canvas numbers this many copies, and gives later ones a UUID. */
const NUMBERED_COPIES = 7;
const COPY_SUFFIX_IN_EXTENSION = /(?<=\.tar)-(\d{1,3})$/i;

export const isSourceName = (name: string): boolean =>
  SOURCE.test(name) && !SAVED_RECORD.test(name);
/** A source file that could be a solution: no header, type declaration or data. */
export const isProgramName = (name: string): boolean => PROGRAM.test(name);
export const isSolutionName = (name: string): boolean => SOLUTION.test(name);
/** Whether a file of any other name is worth reading, to see if it is the solution. */
export const mayBeSource = (name: string): boolean =>
  !NEVER_SOURCE.test(name) && !ARCHIVE.test(name);
/** Such as simplefs-ops.c.txt or "simplefs_ops (1).cpp". */
export const mentionsSolution = (name: string): boolean => /^simplefs[-_ ]?ops\b/i.test(name);
/** A copy of the disk layer, in either language. Every solution is graded with the grader's own. */
export const isDiskLayer = (path: string): boolean => /(^|\/)simplefs-disk\.[^/]*$/i.test(path);
export const isArchiveName = (name: string): boolean => ARCHIVE.test(name);
/** Never part of a solution: hidden files, what tools leave behind, and the lab's own folders. */
export const isJunk = (name: string): boolean => JUNK.test(name) && !MOODLE_DOT_NAME.test(name);
export const isBuildFolder = (name: string): boolean => BUILT.test(name);
export const isBackupOrBuildFolder = (name: string): boolean =>
  BUILT.test(name) || BACKUP.test(name);

/** The name that a source had before it was saved as text or as C++. */
export function restoredName(name: string): string {
  const plain = name.replace(/\.(txt|text)$/i, "").replace(/\.(cpp|cc|cxx|c\+\+)$/i, ".c");
  return isSourceName(plain) ? plain : name;
}

/** Such as 12345678, CS24B017 or 2021-12345. An id need not look so: this only settles doubts. */
export function looksLikeRollNumber(text: string): boolean {
  return (
    /^([a-z\d]+|\d+-\d{3,})$/i.test(text) && !/[a-z]{6}/i.test(text) && /(\d\D*){5}/.test(text)
  );
}

export interface ParsedName {
  /** Without extensions, and without the suffixes that can only mean a copy. */
  stem: string;
  /** Higher for a later download or upload, and 0 for the first. */
  copy: number;
  /** The other reading of `X-1`, which may be a copy of `X` or an id of its own. */
  asCopy?: { stem: string; copy: number };
}

export function parseName(name: string, kind: string = "file"): ParsedName {
  const isFile = kind !== "folder";
  let stem =
    isFile && !isArchiveName(name)
      ? restoredName(name).replace(/(?<=.)\.[a-z]\w{0,4}$/is, "")
      : name;
  let copy = 0;
  for (;;) {
    const suffix =
      COPY_SUFFIX.exec(stem) ?? COPY_SUFFIX_IN_EXTENSION.exec(stem) ?? ARCHIVE.exec(stem);
    if (!suffix || suffix.index === 0) break;
    stem = stem.slice(0, suffix.index);
    copy += suffix[2] ? NUMBERED_COPIES + 1 : Number(suffix[1]) || 0;
  }
  const [, base, number] = (isFile && /^(.+)-([1-9])$/s.exec(stem)) || [];
  return { stem, copy, ...(base && { asCopy: { stem: base, copy: copy + Number(number) } }) };
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}
