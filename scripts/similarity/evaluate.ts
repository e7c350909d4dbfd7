// Plants copies in classes of independent solutions, and counts how they rank.

import { Cohort } from "../../src/similar/cohort.js";
import { connect } from "../../src/similar/groups.js";
import { Skipped } from "../../src/similar/limits.js";
import type { Parsers } from "../../src/similar/parser.js";
import { rank, type RankedPair } from "../../src/similar/ranking.js";
import { type ParsedSolution, parseSolution } from "../../src/similar/solution.js";
import type { Solution } from "./corpus.js";
import { borrow, DISGUISES } from "./disguises.js";
import { functionsOf, Random, type Tools } from "./editing.js";

/** The trials of one kind of copy. */
export interface Row {
  kind: string;
  trials: number;
  /** Trials in which the copy ranked above every independent pair. */
  first: number;
  /** Counting independent pairs only, so 1 is above them all. */
  worstRank: number;
  lowestScore: number;
  /** Trials in which it was flagged, and a ring made one group. */
  flagged: number;
  /** Independent pairs that were flagged, in all the trials. */
  falseFlags: number;
}

const PARTS = {
  "read and write only": ["read", "write"],
  "the other five only": ["create", "delete", "open", "close", "seek"],
};

export class Evaluation {
  private readonly readings = new Map<Solution, ParsedSolution>();
  private readonly tools: Tools;
  /** Without the nearly empty ones, which are never compared. */
  readonly honest: Solution[];

  constructor(
    solutions: Solution[],
    private readonly parsers: Parsers,
    seed: number,
  ) {
    const { language } = solutions[0]!;
    this.tools = { language, parse: parsers[language], random: new Random(seed) };
    this.honest = solutions.filter((solution) => this.isCompared(solution));
  }

  /** Each of `sources` is copied in each way, one trial at a time. */
  plant(sources: Solution[]): Row[] {
    const { honest, tools } = this;
    const originals = sources.filter((source) => honest.includes(source));
    const disguised = (source: Solution, kind: string): Solution => ({
      ...source,
      text: DISGUISES[kind]!(source.text, tools),
    });
    const ring = (source: Solution): Solution[] =>
      ["all", "all", "reorder", "control"].map((kind) => disguised(source, kind));
    // Operations can be lifted only from a solution that has them, and whose braces part them.
    const writers = originals.filter(
      (each) =>
        this.read(each).operations.get("write")?.fragments.length &&
        functionsOf(each.text, tools.parse).length >= 7,
    );
    return [
      ...Object.keys(DISGUISES).map((kind) =>
        rowOf(
          kind,
          originals.map((source) => this.trial(honest, source, [disguised(source, kind)])),
        ),
      ),
      rowOf(
        "a ring of five",
        originals.map((source) => this.trial(honest, source, ring(source))),
      ),
      ...Object.entries(PARTS).map(([kind, operations]) =>
        rowOf(
          kind,
          writers.map((source) => {
            const host = tools.random.pick(writers.filter((each) => each !== source));
            const text = DISGUISES.layout!(
              borrow(host.text, source.text, operations, tools),
              tools,
            );
            return this.trial(
              honest.filter((each) => each !== host),
              source,
              [{ ...host, text }],
            );
          }),
        ),
      ),
    ];
  }

  /** The whole class and random parts of it, of every size, with no copy in them. */
  withoutCopies(classes: number): { classes: number; falseFlags: number; highestScore: number } {
    const { honest, tools } = this;
    const sizeOf = (index: number): number => honest.length - (index % (honest.length - 1));
    const rankings = Array.from({ length: classes }, (_, index) =>
      this.rank(tools.random.shuffle(honest).slice(0, sizeOf(index))),
    );
    const falseFlags = rankings.flat().filter(({ flagged }) => flagged).length;
    return {
      classes,
      falseFlags,
      highestScore: Math.max(...rankings[0]!.map(({ score }) => score)),
    };
  }

  private trial(honest: Solution[], source: Solution, copies: Solution[]): Omit<Row, "kind"> {
    const all = [source, ...copies, ...honest.filter((each) => each !== source)];
    const pairs = this.rank(all);
    const isPlanted = ({ b }: RankedPair): boolean => b <= copies.length;
    const planted = pairs.filter((pair) => isPlanted(pair) && pair.a === 0);
    const independent = pairs.filter((pair) => !isPlanted(pair));
    const lowestScore =
      planted.length < copies.length ? 0 : Math.min(...planted.map(({ score }) => score));
    const worstRank = 1 + independent.filter(({ score }) => score >= lowestScore).length;
    const links = pairs.filter((pair) => pair.flagged && isPlanted(pair));
    const groups = connect(
      copies.length + 1,
      links.map(({ a, b }) => [a, b]),
    );
    const falseFlags = independent.filter(({ flagged }) => flagged).length;
    return {
      trials: 1,
      first: Number(worstRank === 1),
      worstRank,
      lowestScore,
      flagged: Number(groups.length === 1),
      falseFlags,
    };
  }

  private rank(solutions: Solution[]): RankedPair[] {
    const cohort = new Cohort<Solution>();
    for (const solution of solutions) cohort.add(solution, this.read(solution));
    return rank(cohort.profiles, cohort.fragments.size, solutions.length).pairs;
  }

  private isCompared(solution: Solution): boolean {
    try {
      new Cohort<Solution>().add(solution, this.read(solution));
      return true;
    } catch (error) {
      if (error instanceof Skipped) return false;
      throw error;
    }
  }

  private read(solution: Solution): ParsedSolution {
    const { language, text } = solution;
    const main = `simplefs-ops.${language}`;
    const submission = { language, main, files: new Map([[main, text]]), links: [], warnings: [] };
    if (!this.readings.has(solution))
      this.readings.set(solution, parseSolution(submission, this.parsers));
    return this.readings.get(solution)!;
  }
}

function rowOf(kind: string, trials: Omit<Row, "kind">[]): Row {
  const all = (key: Exclude<keyof Row, "kind">): number[] => trials.map((trial) => trial[key]);
  const sum = (key: Exclude<keyof Row, "kind">): number => all(key).reduce((a, b) => a + b, 0);
  return {
    kind,
    trials: trials.length,
    first: sum("first"),
    worstRank: Math.max(...all("worstRank")),
    lowestScore: Number(Math.min(...all("lowestScore")).toFixed(2)),
    flagged: sum("flagged"),
    falseFlags: sum("falseFlags"),
  };
}
