// Tries every case within a bound. A program screens the cases and nominates those that look wrong.
// Each nominee is replayed on the plain path, and only the oracle's verdict on that counts.

import type { Discovery, Sweep } from "../../results/record-findings.js";
import type { Program } from "../../runtime/runtime.js";
import { Search, type SearchOptions } from "../explore/search.js";
import type { Walk } from "../explore/walk.js";
import { type Bound, BOUNDS } from "./bounds.js";
import type { PlainMove } from "./case-tree.js";
import { treesFor } from "./trees.js";

export interface SweepOptions {
  bound: Sweep["bound"];
  /** Changes whenever the grader's code does, and so names the cached cases. */
  graderBuild: string;
  /** A C solution's other builds, which may still be under way. */
  patterned?: Promise<Program | undefined>;
  sanitized?: Promise<Program | undefined>;
}

/** A case in which the oracle found a wrong call, and the build that made it. */
export interface FailedCase {
  walk: Walk;
  search: Search;
}

/** Enough for the long walk, and for far more short cases than there are rules. */
const MOST_REPLAYED_CALLS = 120_000;

const GAPS = {
  wrong: "the cases that go on from a wrong call were not tried",
  cleared:
    "some cases looked wrong and were right when they were replayed, and those that go on from them were not tried",
  unreplayed: "too many cases looked wrong for all of them to be replayed",
  halt: "the solution crashed or ran out of memory, and some cases were never reached",
  timeout: "it ran out of time",
  unsupported: "C can be swept only on Linux",
};

const PASSES = {
  plain: "In the sweep",
  "unset-memory": "With a pattern in unset memory",
  sanitizers: "Under the sanitizers",
};

export async function sweep(
  graded: Search,
  options: SearchOptions & SweepOptions,
): Promise<{ sweep: Sweep; failed: FailedCase[] }> {
  const sweeper = new Sweeper(graded, options);
  const again = async (
    built: SweepOptions["patterned"],
    needs: Discovery["needs"],
    bound: Bound,
  ): Promise<number | undefined> => {
    const program = await built;
    return program && sweeper.pass(new Search(program, options, needs), bound);
  };
  const { bound } = options;
  const calls = await sweeper.pass(graded, BOUNDS[bound]);
  const unsetMemoryCalls = await again(options.patterned, "unset-memory", BOUNDS[bound]);
  const sanitizerCalls = await again(options.sanitized, "sanitizers", BOUNDS.small);

  const gaps = [...sweeper.gaps.values()];
  return {
    sweep: { calls, complete: gaps.length === 0, bound, gaps, unsetMemoryCalls, sanitizerCalls },
    failed: sweeper.failed.sort(simplestFirst),
  };
}

/** Those of the graded build come before any other. */
function simplestFirst(a: FailedCase, b: FailedCase): number {
  const lengthOf = ({ walk }: FailedCase): number => walk.wrongCalls[0]!.moves.length;
  return +!!a.search.needs - +!!b.search.needs || lengthOf(a) - lengthOf(b);
}

class Sweeper {
  readonly failed: FailedCase[] = [];
  readonly gaps = new Map<keyof typeof GAPS, string>();
  /** The nominees that have failed in the graded build, which the other builds nominate again. */
  private readonly known = new Set<string>();
  private replayedCalls = 0;

  constructor(
    private readonly graded: Search,
    private readonly options: SearchOptions & SweepOptions,
  ) {}

  /** Returns how many calls were answered as expected. */
  async pass(search: Search, bound: Bound): Promise<number> {
    const { lab, limits, graderBuild } = this.options;
    const note = (gap: keyof typeof GAPS): void => {
      if (!this.gaps.has(gap))
        this.gaps.set(gap, `${PASSES[search.needs ?? "plain"]}, ${GAPS[gap]}.`);
    };
    let calls = 0;
    for (const tree of treesFor(lab, bound, graderBuild)) {
      // A hang would cost every tree its whole limit.
      if (this.gaps.has("timeout") || this.gaps.has("unsupported")) break;
      const allowance = (Math.max(1, limits.cpuSeconds) * tree.size) / bound.leastCallsPerSecond;
      const screening = await search.program.screen(tree, {
        ...limits,
        cpuSeconds: limits.cpuSeconds + allowance,
      });
      calls += Math.min(screening.calls, tree.size);
      const verdicts = new Set<keyof typeof GAPS>();
      for (const path of screening.nominees)
        verdicts.add(await this.replay(tree.movesOn(path), search));
      if (screening.stopped) note(screening.stopped);
      else if (screening.calls !== tree.size && verdicts.size === 0) note("halt");
      // A sanitizer's report is a nominee too, but the cases after it are still tried.
      for (const gap of verdicts) {
        if (gap === "unreplayed" || (!screening.stopped && screening.calls !== tree.size))
          note(gap);
      }
    }
    return calls;
  }

  private async replay(
    moves: PlainMove[],
    nominator: Search,
  ): Promise<"wrong" | "cleared" | "unreplayed"> {
    const key = JSON.stringify(moves);
    if (this.known.has(key)) return "wrong";
    // What fails in the graded build too is no matter of unset memory.
    for (const search of new Set([this.graded, nominator])) {
      if (this.replayedCalls + moves.length > MOST_REPLAYED_CALLS) return "unreplayed";
      this.replayedCalls += moves.length;
      const { walk } = await search.replay(moves);
      if (walk.wrongCalls.length === 0) continue;
      this.failed.push({ walk, search });
      this.known.add(key);
      return "wrong";
    }
    return "cleared";
  }
}
