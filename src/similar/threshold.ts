// Decides from which score a pair stands out from its class.

import { quantile } from "./rarity.js";

/** With fewer different solutions, two may share a common idiom that nobody else happens to use. */
export const SMALLEST_CLASS = 10;

/** However alike or unlike the class, a flagged pair shares at least half of its rare code. */
export const LOWEST_THRESHOLD = 0.5;

/** Four fifths of a typical solution's rare code. The fit knows no upper bound, and may pass 1. */
const HIGHEST_THRESHOLD = 2 / 3;

/** The chance that we accept of any flag in a class of honest work. */
const RISK = 0.01;

/**
 * `closest` has each different solution's best score with any other. Each is the largest of many,
 * so they follow a Gumbel distribution. It is fitted by quartiles, which copies do not move, and
 * the threshold is the score that the largest of them all passes by chance only with `RISK`.
 */
export function thresholdFor(closest: number[]): number {
  const ordinary = closest.filter((score) => score < LOWEST_THRESHOLD);
  const sample = ordinary.length >= SMALLEST_CLASS / 2 ? ordinary : closest;
  const standard = (part: number): number => -Math.log(-Math.log(part));
  const spread =
    (quantile(sample, 0.75) - quantile(sample, 0.25)) / (standard(0.75) - standard(0.25));
  const rise = standard((1 - RISK) ** (1 / closest.length)) - standard(0.5);
  const fitted = quantile(sample, 0.5) + spread * rise;
  return Math.min(Math.max(fitted, LOWEST_THRESHOLD), HIGHEST_THRESHOLD);
}
