import { FORMATTED_STATE } from "../../../core/machine-state.js";
import type { Replay, ReplayStep } from "../../../results/record.js";
import { statesOf } from "../../../results/replay.js";
import {
  compareMachines,
  compareOutcomes,
  type Difference,
  type Machine,
  mapMachine,
} from "./compare.js";

/** Two states side by side. The second is always the solution's own. */
export interface Scene {
  /** `passing` is a call before the one that went wrong, and `stopped` one that never returned. */
  kind: "passing" | "wrong" | "stopped";
  sides: [Side, Side];
  differences: Difference[];
}

export interface Side {
  title: string;
  machine: Machine;
  /** What the call gave back, if this side comes after it. */
  outcome?: ReplayStep;
}

/** Gives the scene of each step of a replay, counted from 0. */
export function scenesOf(replay: Replay): (index: number) => Scene {
  const { actual, expected } = statesOf(replay);
  return (index) => {
    const outcome = replay.steps[index]!;
    const machine = mapMachine(actual[index]!, replay.layout);
    if (index < replay.steps.length - 1) {
      const before = mapMachine(actual[index - 1] ?? FORMATTED_STATE, replay.layout);
      return compared("passing", [
        { title: "Before the call", machine: before },
        {
          title: outcome.stoodIn ? "After the grader stood in" : "After the call",
          machine,
          outcome,
        },
      ]);
    }
    const wanted = {
      title: "Expected",
      machine: mapMachine(expected, replay.layout),
      outcome: replay.expected,
    };
    if (!replay.stopped) return compared("wrong", [wanted, { title: "Actual", machine, outcome }]);
    return {
      kind: "stopped",
      sides: [wanted, { title: "When the call began", machine }],
      differences: [],
    };
  };
}

function compared(kind: Scene["kind"], sides: Scene["sides"]): Scene {
  const [from, to] = sides;
  const outcomes = from.outcome && to.outcome ? compareOutcomes(from.outcome, to.outcome) : [];
  return { kind, sides, differences: [...outcomes, ...compareMachines(from.machine, to.machine)] };
}

/** The block most worth a look: one whose bytes differ, else any that differs, else one in use. */
export function blockOfInterest({ differences, sides }: Scene): number {
  const inBlocks = differences.filter(({ block }) => block !== undefined);
  const inBytes = inBlocks.find(({ parts }) => parts.some((part) => part.startsWith("byte")));
  const inUse = sides[1].machine.blocks.find(({ owners }) => owners.length > 0);
  return (inBytes ?? inBlocks[0])?.block ?? inUse?.number ?? 0;
}
