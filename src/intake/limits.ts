const MEGABYTE = 2 ** 20;

/** What one submission may hold, everything nested in it included. */
export const LIMITS = {
  entries: 75_000,
  unpackedBytes: 512 * MEGABYTE,
  folderDepth: 64,
  /** Archives within archives, and layers of compression. */
  nesting: 4,
  /** An archive inside another one may have to be held in memory. */
  innerArchiveBytes: 128 * MEGABYTE,
  sourceFileBytes: 4 * MEGABYTE,
  sourceBytes: 32 * MEGABYTE,
  /** Wall-clock time, set far above what the largest archive takes. Only a hang should reach it. */
  decodingSeconds: 120,
};

/** What an archive of a whole class may hold. */
export const DOWNLOAD_LIMITS = {
  ...LIMITS,
  entries: 5_000_000,
  unpackedBytes: 65_536 * MEGABYTE,
  decodingSeconds: 7200,
};

/** A zip is cheap to list, so one student's excess need not hide that it holds a whole class. */
export const ZIP_PEEK_LIMITS = { ...LIMITS, entries: 4 * LIMITS.entries, unpackedBytes: Infinity };

export const SEND_LESS = "Leave out everything but the source files, and submit again.";

/** What is wrong with the files, as against a failure of ours. It names the cause and the cure. */
export class Unusable extends Error {
  override name = "Unusable";
}

/** The decoder crashed or hung. That may be our fault, so the submission gets no score, not 0. */
export class DecoderFailure extends Error {
  constructor(cause: string) {
    super(`The archive's decoder failed (${cause}). Unpack it by hand, and grade the folder.`);
  }
}

export function megabytes(bytes: number): string {
  return `${withCommas(bytes / MEGABYTE)} MB`;
}

/** `toLocaleString` takes 15 ms to start, and some of these texts are made on every run. */
function withCommas(whole: number): string {
  return String(whole).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** Counts what has been taken in, and throws as soon as a limit is passed. */
export class Budget {
  /** The sizes that an archive declares refuse most bombs at once; the real count gets the rest. */
  private readonly spent = { entries: 0, declaredBytes: 0, unpackedBytes: 0, sourceBytes: 0 };

  private decodingMilliseconds = 0;

  constructor(private readonly limits = LIMITS) {}

  /** Times one run of the decoder. `signal` fires when all its runs together pass the limit. */
  startDecoding(): { signal: AbortSignal; excess: string; stop: () => void } {
    const { decodingSeconds } = this.limits;
    const start = Date.now();
    return {
      signal: AbortSignal.timeout(Math.max(0, decodingSeconds * 1000 - this.decodingMilliseconds)),
      excess: `it took more than ${decodingSeconds} seconds`,
      stop: () => (this.decodingMilliseconds += Math.max(0, Date.now() - start)),
    };
  }

  spend(what: keyof Budget["spent"], amount: number): void {
    const measure = what === "declaredBytes" ? "unpackedBytes" : what;
    const limit = this.limits[measure];
    this.spent[what] += amount;
    if (this.spent[what] <= limit) return;
    const excess = {
      entries: `holds more than ${withCommas(limit)} files and folders`,
      unpackedBytes: `unpacks to more than ${megabytes(limit)}`,
      sourceBytes: `holds more than ${megabytes(limit)} of source files`,
    };
    throw new Unusable(`It ${excess[measure]}, which is the limit. ${SEND_LESS}`);
  }
}

export function checkFolderDepth(depth: number): void {
  if (depth <= LIMITS.folderDepth) return;
  throw new Unusable(
    `Its folders are nested more than ${LIMITS.folderDepth} deep, which is the limit. ${SEND_LESS}`,
  );
}

export function checkNesting(depth: number): void {
  if (depth <= LIMITS.nesting) return;
  throw new Unusable(
    `It is packed more than ${LIMITS.nesting} times over, which is the limit. ` +
      "Pack the source files once, and submit again.",
  );
}
