// The solutions in one language, each reduced to a few kilobytes as it is read.

import { hashText } from "./fragments.js";
import { Skipped } from "./limits.js";
import type { Profile } from "./rarity.js";
import type { ParsedSolution } from "./solution.js";
import type { Word } from "./words.js";

/** About two short operations. A starter, whose functions only return, has none. */
const FEWEST_FRAGMENTS = 80;

export class Cohort<Member = unknown> {
  readonly members: Member[] = [];
  readonly profiles: Profile[] = [];
  /** The number of each fragment, by its hash. */
  readonly fragments = new Map<number, number>();
  private readonly wordHolders = new Map<number, number>();
  /** What each student with several versions has in those that were added so far. */
  private readonly students = new Map<
    object,
    { first: number; fragments: Int32Array; words: Float64Array }
  >();
  private readonly starter = { fragments: new Set<number>(), words: new Set<number>() };

  /** Nothing that it has will count. Add starters before any solution. */
  addStarter({ operations, words }: ParsedSolution): void {
    for (const { fragments } of operations.values()) {
      for (const fragment of fragments) this.starter.fragments.add(fragment);
    }
    for (const word of words) this.starter.words.add(keyOf(word));
  }

  /**
   * Throws `Skipped` if it has next to no code of its own. `student` is the same object for all the
   * versions of one student's work, and absent if there is only one.
   */
  add(member: Member, solution: ParsedSolution, student?: object): void {
    const operations = new Map<string, Int32Array>();
    for (const [name, { fragments }] of solution.operations) {
      const own = fragments.filter((fragment) => !this.starter.fragments.has(fragment));
      operations.set(name, sortedSet(own.map((fragment) => this.numberOf(fragment))));
    }
    const all = sortedSet([...operations.values()].flatMap((list) => [...list]));
    if (all.length < FEWEST_FRAGMENTS) {
      // Whatever starter the course gave out, this one's comments are likely to be from it.
      for (const word of solution.words)
        if (word.kind === "comment") this.starter.words.add(keyOf(word));
      throw new Skipped("too little code beyond the starter");
    }
    const words = [...new Set(solution.words.map(keyOf))];
    const earlier = student && this.students.get(student);
    for (const key of words.filter((each) => !earlier?.words.includes(each))) {
      this.wordHolders.set(key, (this.wordHolders.get(key) ?? 0) + 1);
    }
    const held = new Set(earlier?.fragments);
    const newFragments = earlier && all.filter((fragment) => !held.has(fragment));
    if (student) {
      this.students.set(student, {
        first: earlier?.first ?? this.members.length,
        fragments: earlier ? Int32Array.from([...held, ...newFragments!]) : all,
        words: Float64Array.from(new Set([...(earlier?.words ?? []), ...words])),
      });
    }
    this.members.push(member);
    this.profiles.push({ all, operations, versionOf: earlier?.first, newFragments });
  }

  /** How many solutions have the word. Everyone has the starter's. */
  holdersOf(word: Word): number {
    const key = keyOf(word);
    return this.starter.words.has(key) ? Infinity : this.wordHolders.get(key)!;
  }

  private numberOf(fragment: number): number {
    if (!this.fragments.has(fragment)) this.fragments.set(fragment, this.fragments.size);
    return this.fragments.get(fragment)!;
  }
}

export function keyOf({ kind, text }: Word): number {
  return hashText(`${kind} ${text}`);
}

function sortedSet(numbers: number[]): Int32Array {
  return Int32Array.from(new Set(numbers)).sort();
}
