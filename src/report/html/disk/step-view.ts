import { FORMATTED_STATE } from "../../../core/machine-state.js";
import type { Replay, ReplayStep } from "../../../results/record-findings.js";
import { statesOf } from "../../../results/replay.js";
import {
  machineRows,
  outcomeRows,
  type DifferenceRow,
  type Machine,
  mapMachine,
} from "./differences.js";

/** One call of a replay, as two machine states side by side. The second is the solution's own. */
export interface StepView {
  /** `passing` is a call before the one that went wrong, and `stopped` one that never returned. */
  kind: "passing" | "wrong" | "stopped";
  sides: [StepSide, StepSide];
  differences: DifferenceRow[];
}

export interface StepSide {
  title: string;
  machine: Machine;
  /** What the call gave back, if this side comes after it. */
  outcome?: ReplayStep;
}

/** Gives the view of each step of a replay, counted from 0. */
export function stepViewsOf(replay: Replay): (index: number) => StepView {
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

function compared(kind: StepView["kind"], sides: StepView["sides"]): StepView {
  const [from, to] = sides;
  const outcomes = from.outcome && to.outcome ? outcomeRows(from.outcome, to.outcome) : [];
  return { kind, sides, differences: [...outcomes, ...machineRows(from.machine, to.machine)] };
}

/** The block most worth a look: one whose bytes differ, else any that differs, else one in use. */
export function blockOfInterest(differences: DifferenceRow[], { blocks }: Machine): number {
  const inBlocks = differences.flatMap(({ inBlock }) => inBlock ?? []);
  const inBytes = inBlocks.find(({ field }) => field === "bytes");
  const inUse = blocks.find(({ owners }) => owners.length > 0);
  return (inBytes ?? inBlocks[0])?.block ?? inUse?.number ?? 0;
}
