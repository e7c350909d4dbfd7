// Weighs each fragment by how few solutions have it, and scores a pair by the weight they share.

/** One solution's fragments, numbered across the class. Every list is sorted and has no repeats. */
export interface Profile {
  all: Int32Array;
  operations: Map<string, Int32Array>;
  /** Present in a later version by the same student: the place of their first. */
  versionOf?: number;
  /** In such a version, the fragments that no earlier one has. A student holds a fragment once. */
  newFragments?: Int32Array;
}

/** How much of one operation's rare code is in the other solution's. */
export interface Overlap {
  name: string;
  shared: number;
  total: number;
}

export interface PairScore {
  score: number;
  /** Seen from the solution that has the larger part of itself in the other. */
  overlaps: Overlap[];
}

/** A fragment that two solutions have weighs 1, and one that `n` have weighs 1 / (n - 1). */
export function weightOf(holders: number): number {
  return 1 / Math.max(1, holders - 1);
}

/**
 * Sets `margin`. A solution with this part of the usual amount of rare code, all shared, scores
 * 0.5.
 */
const MARGIN = 0.2;

export class Scorer {
  /** For each solution and operation, the weight of each fragment. */
  private readonly weights: Map<string, { each: Float32Array; total: number }>[];
  /** Added to every denominator, so that a little code cannot make a high score. */
  private readonly margin: number;

  /** `typical` are the solutions by whose weight the margin is set. */
  constructor(
    private readonly profiles: Profile[],
    holders: Int32Array,
    typical: number[],
  ) {
    const uses = new Int32Array(holders.length);
    this.weights = profiles.map(({ all, operations }) => {
      // A helper's code is in several operations, and they divide its weight.
      for (const fragment of all) uses[fragment] = 0;
      for (const list of operations.values()) for (const fragment of list) uses[fragment]!++;
      return new Map(
        [...operations].map(([name, list]) => {
          const each = new Float32Array(list.length).map(
            (_, at) => weightOf(holders[list[at]!]!) / uses[list[at]!]!,
          );
          return [name, { each, total: each.reduce((sum, weight) => sum + weight, 0) }];
        }),
      );
    });
    const totals = typical.map((one) => sumOf([...this.weights[one]!.values()], "total"));
    this.margin = MARGIN * quantile(totals, 0.5);
  }

  /** One solution may be padded or unfinished, so the pair is seen from each side in turn. */
  compare(a: number, b: number): PairScore {
    const [one, other] = [this.seenFrom(a, b), this.seenFrom(b, a)];
    return other.score > one.score ? other : one;
  }

  /** An operation that everyone writes alike, as `close` often is, shows nothing. */
  hasRareCode({ total }: Overlap): boolean {
    return total >= this.margin / 20;
  }

  /** Honest students often write one short operation alike, and that is too little to name. */
  isSubstantial(weight: number): boolean {
    return weight >= this.margin / 2;
  }

  /**
   * The mean of two shares: of all its operations, and of those in which it is most like the
   * other. The second finds a copy of a part, and the first keeps it below a copy of the whole.
   */
  private seenFrom(own: number, other: number): PairScore {
    const overlaps = [...this.weights[own]!].map(([name, { each, total }]) => {
      const theirs = this.profiles[other]!.operations.get(name);
      const ours = this.profiles[own]!.operations.get(name)!;
      return { name, total, shared: theirs ? sharedWeight(ours, theirs, each) : 0 };
    });
    let [shared, total, best] = [0, this.margin, 0];
    for (const overlap of overlaps.toSorted((x, y) => shareOf(y) - shareOf(x))) {
      shared += overlap.shared;
      total += overlap.total;
      best = Math.max(best, shared / total);
    }
    return { score: (best + shared / total) / 2, overlaps };
  }
}

export function shareOf({ shared, total }: Omit<Overlap, "name">): number {
  return total > 0 ? shared / total : 0;
}

/** `weights` are those of `ours`. */
export function sharedWeight(ours: Int32Array, theirs: Int32Array, weights: Float32Array): number {
  let sum = 0;
  for (let [i, j] = [0, 0]; i < ours.length && j < theirs.length;) {
    const difference = ours[i]! - theirs[j]!;
    if (difference === 0) sum += weights[i]!;
    if (difference <= 0) i++;
    if (difference >= 0) j++;
  }
  return sum;
}

export function sumOf<Key extends string>(items: Record<Key, number>[], key: Key): number {
  return items.reduce((sum, item) => sum + item[key], 0);
}

export function quantile(values: number[], part: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  const place = (sorted.length - 1) * part;
  const [below = 0, above = below] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
  return below + (above - below) * (place % 1);
}
