// Searches for broken rules: a sweep of every case within a bound, and then random walks. Each finding
// is shrunk to a few calls.

import type { Sweep } from "../../results/record-findings.js";
import type { Program } from "../../runtime/runtime.js";
import { sweep, type SweepOptions } from "../sweep/sweep.js";
import { type Found, keyOf, Search, type SearchOptions } from "./search.js";
import { aim, intentsFrom } from "./steering.js";
import type { Walk } from "./walk.js";

export const DEFAULT_CALLS = 20_000;

export interface ExploreOptions extends SearchOptions {
  /** The random walks' budget. It is a count, not a time, so that a seed repeats on any machine. */
  calls?: number;
}

export interface Explored {
  findings: Found[];
  /** Those of the random walks. */
  calls: number;
  sweep: Sweep;
}

/** What a walk costs the budget besides its calls, by how it ended. */
const COSTS = { finished: 3, crashed: 20, limit: 1000, timeout: 1000 };
/** Shrinking may show that a wrong call was really another rule's. Its own then gets another chance. */
const MOST_TRIES = 2;

export async function explore(
  program: Program,
  options: ExploreOptions & SweepOptions,
): Promise<Explored> {
  const search = new Search(program, options);
  const swept = await sweep(search, options);

  const findings = new Findings();
  let [spent, calls] = [0, 0];
  for (const intents of intentsFrom(options.seed, options.lab)) {
    if (spent >= (options.calls ?? DEFAULT_CALLS)) break;
    const { walk, run } = await search.walk((current) => {
      intents.forEach((intent, id) =>
        aim(intent, current, id).forEach((move) => current.make(move)),
      );
    });
    calls += run.steps.length;
    spent += run.steps.length + COSTS[run.halt?.status ?? "finished"];
    await findings.addFrom(walk, search);
  }
  // The sweep's cases have long set-ups, so they are shrunk only for a rule that the walks missed.
  findings.tried.clear();
  for (const failed of swept.failed) await findings.addFrom(failed.walk, failed.search);
  return { findings: [...findings.byKey.values()], calls, sweep: swept.sweep };
}

class Findings {
  readonly byKey = new Map<string, Found>();
  readonly tried = new Map<string, number>();

  async addFrom({ wrongCalls }: Walk, search: Search): Promise<void> {
    const { byKey, tried } = this;
    for (const wrongCall of wrongCalls) {
      const key = keyOf(wrongCall.violation);
      const tries = tried.get(key) ?? 0;
      const mayImprove = byKey.get(key)?.tangled && wrongCall === wrongCalls[0];
      const mostTries = mayImprove ? MOST_TRIES + 1 : byKey.has(key) ? 0 : MOST_TRIES;
      if (tries >= mostTries) continue;
      tried.set(key, tries + 1);
      const finding = await search.pinDown(wrongCall);
      if (!finding) continue;
      const known = byKey.get(keyOf(finding.violation));
      if (!known || (known.tangled && !finding.tangled))
        byKey.set(keyOf(finding.violation), finding);
    }
  }
}
