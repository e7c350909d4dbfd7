// A short cut saves time or memory, and changes no result. docs/performance.md gives each one's gain.

export const SHORT_CUTS = [
  "fast-path",
  "snapshot",
  "engine-reuse",
  "quick-disk",
  "buffer-pool",
  "compile-ahead",
  "link-without-libc",
  "early-gc",
  "late-optimising",
  "plan-cache",
  "suite-cache",
  "sweep-cache",
  "bytecode-cache",
  "unoptimised-engine",
  "spare-worker",
] as const;

export type ShortCut = (typeof SHORT_CUTS)[number];

/**
 * SIMPLEFS_PLAIN=all turns every short cut off, and SIMPLEFS_PLAIN=snapshot,quick-disk those two. It is
 * an environment variable so that it reaches the workers, and the code that runs before flags are read.
 */
export function isOn(shortCut: ShortCut): boolean {
  const off = process.env.SIMPLEFS_PLAIN?.split(",") ?? [];
  return !off.includes("all") && !off.includes(shortCut);
}
