// Steps through the wrong call statement by statement, beside the disk. It opens on the line to blame.

import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { plural } from "../../../common/words.js";
import type { PathView } from "../../../results/failure-view.js";
import type { SourceLocation } from "../../../results/record.js";
import { statesAlong } from "../../../results/replay.js";
import { type DifferenceRow, type Machine, machineRows, mapMachine } from "../disk/differences.js";
import { MarksContext } from "../disk/marks.js";
import { Picture } from "../disk/picture.js";
import { blockOfInterest } from "../disk/step-view.js";
import type { PathFunction } from "./functions.js";
import { isAt, PathListing } from "./listing.js";

export interface StepperProps {
  path: PathView;
  functions: PathFunction[];
  blamed?: SourceLocation;
}

const MOST_CHANGES = 3;

export function Stepper({ path, functions, blamed }: StepperProps): VNode {
  const { steps, omitted } = path;
  const last = steps.length - 1;
  const { machineAt, changesAt, toBlame, wholeCall } = useMemo(
    () => courseOf(path, blamed),
    [path, blamed],
  );
  const [index, setIndex] = useState(toBlame === -1 ? last : toBlame);
  const [chosenBlock, setChosenBlock] = useState<number>();
  const [machine, changes] = [machineAt(index), changesAt(index)];
  const step = steps[index]!;

  const source = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => keepInView(source.current!), [index]);
  const goTo = (to: number): void => setIndex(Math.max(0, Math.min(last, to)));
  const onKeyDown = (event: KeyboardEvent): void => {
    const [back, next] = [index - 1, index + 1];
    const to = {
      ArrowUp: back,
      ArrowLeft: back,
      ArrowDown: next,
      ArrowRight: next,
      Home: 0,
      End: last,
    }[event.key];
    if (to === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    goTo(to);
  };
  const goToNextRunOf = (line: SourceLocation): void => {
    const runs = steps.flatMap((each, at) => (isAt(each, line) ? at : []));
    goTo(runs.find((at) => at > index) ?? runs[0] ?? index);
  };
  const button = (label: string, to: number): VNode => (
    <button class="button" aria-disabled={to === index || !steps[to]} onClick={() => goTo(to)}>
      {label}
    </button>
  );
  return (
    <div class="stepper pair">
      <div class="path">
        <div class="pane-title" onKeyDown={onKeyDown}>
          <b>
            Step {index + 1} of {steps.length}
          </b>
          {button("First", 0)}
          {button("Back", index - 1)}
          {button("Next", index + 1)}
          {toBlame !== -1 && button("Likely mistake", toBlame)}
        </div>
        <div
          class="path-source"
          ref={source}
          tabIndex={0}
          role="group"
          aria-label="Statements. The arrow keys step through them."
          onKeyDown={onKeyDown}
        >
          <PathListing
            functions={functions}
            steps={steps}
            blamed={blamed}
            current={step}
            onChoose={goToNextRunOf}
          />
        </div>
        <p class="path-status" role="status">
          {omitted?.at === index &&
            `${plural(omitted.count, "step")} before this one ${omitted.count === 1 ? "is" : "are"} left out. `}
          <b>Line {step.line}</b>
          {step.outcome !== undefined && `: the condition was ${step.outcome}`}.{" "}
          {describeChanges(changes)}
        </p>
        <p class="path-key">
          Lines with a bar ran, and faint ones did not. Click a line to go to it.
        </p>
      </div>
      <MarksContext.Provider
        value={{ parts: new Set(changes.flatMap(({ parts }) => parts)), kind: "changed" }}
      >
        <div class="disk" role="group" aria-label="The disk after this step">
          <p class="disk-title">
            <b>The disk after this step</b>
          </p>
          <Picture
            machine={machine}
            selected={
              chosenBlock ??
              blockOfInterest(changes.some(({ inBlock }) => inBlock) ? changes : wholeCall, machine)
            }
            onSelect={setChosenBlock}
          />
        </div>
      </MarksContext.Provider>
    </div>
  );
}

interface Course {
  /** The disk after a step, and what that step changed. */
  machineAt: (index: number) => Machine;
  changesAt: (index: number) => DifferenceRow[];
  wholeCall: DifferenceRow[];
  /** The step on the line to blame, or -1. If that line ran often, the last run that changed something. */
  toBlame: number;
}

function courseOf({ before, steps, layout }: PathView, blamed?: SourceLocation): Course {
  const states = statesAlong(before, steps);
  const machineAt = (index: number): Machine => mapMachine(states[index + 1]!, layout);
  const changesAt = (index: number): DifferenceRow[] =>
    machineRows(machineAt(index - 1), machineAt(index));
  const runs = steps.flatMap((step, at) => (isAt(blamed, step) ? at : []));
  return {
    machineAt,
    changesAt,
    wholeCall: machineRows(machineAt(-1), machineAt(steps.length - 1)),
    toBlame: runs.findLast((at) => changesAt(at).length > 0) ?? runs.at(-1) ?? -1,
  };
}

function describeChanges(changes: DifferenceRow[]): string {
  if (changes.length === 0) return "No file or handle changed.";
  const shown = changes
    .slice(0, MOST_CHANGES)
    .map(({ subject, from, to }) => `${subject}: ${from} → ${to}`);
  const more = changes.length > MOST_CHANGES ? `, and ${changes.length - MOST_CHANGES} more` : "";
  return `Changed ${shown.join("; ")}${more}.`;
}

/** Scrolls `box` alone, where scrollIntoView would move the page too. It returns a way to stop. */
function keepInView(box: HTMLElement): () => void {
  // The observer also waits for a box that is folded away, and so has no size yet.
  const observer = new ResizeObserver(() => {
    const line = box.querySelector<HTMLElement>("[aria-current]");
    if (!line) return;
    const top = line.offsetTop - box.scrollTop;
    const isInView = top >= line.offsetHeight && top + 2 * line.offsetHeight <= box.clientHeight;
    if (!isInView) box.scrollTop = line.offsetTop - box.clientHeight / 2;
  });
  observer.observe(box);
  return () => observer.disconnect();
}
