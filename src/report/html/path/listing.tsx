// The functions that a call ran, with how each condition came out. Lines that did not run are dimmed.

import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { SourceLocation } from "../../../results/record.js";
import type { PathStep } from "../../../results/record-findings.js";
import { highlight } from "../submission/source.js";
import { classes } from "../widgets.js";
import type { PathFunction } from "./functions.js";

/** Of a condition that changed its mind more often, the middle is left out. */
const MOST_RUNS = 4;

export function isAt(step: SourceLocation | undefined, { file, line }: SourceLocation): boolean {
  return step?.file === file && step.line === line;
}

interface ListingProps {
  steps: PathStep[];
  blamed?: SourceLocation;
  /** The step that the reader is at. */
  current?: PathStep;
  onChoose?: (line: SourceLocation) => void;
}

export function PathListing({
  functions,
  ...rest
}: ListingProps & { functions: PathFunction[] }): VNode {
  return (
    <>
      {functions.map((each) => (
        <FunctionListing shown={each} {...rest} />
      ))}
    </>
  );
}

function FunctionListing(props: ListingProps & { shown: PathFunction }): VNode {
  const { shown, steps, blamed, current, onChoose } = props;
  const { file, firstLine, text, notRun } = shown;
  const lines = useMemo(() => highlight(text), [text]);
  return (
    <figure class="listing">
      <figcaption>
        <code>{file}</code>
      </figcaption>
      <pre>
        {lines.map((tokens, index) => {
          const place = { file, line: firstLine + index };
          const visits = steps.filter((step) => isAt(step, place));
          const outcomes = visits.flatMap(({ outcome }) => outcome ?? []);
          const isNotRun = notRun.includes(place.line);
          return (
            <span
              class={classes(
                "line",
                visits.length > 0 && "ran",
                isNotRun && "not-run",
                isAt(blamed, place) && "to-blame",
              )}
              data-line={place.line}
              aria-current={isAt(current, place) ? "step" : undefined}
              onClick={onChoose && (() => onChoose(place))}
            >
              {tokens}
              {outcomes.length > 0 && <small>{describeOutcomes(outcomes)}</small>}
              {isNotRun && <span class="spoken">(not run)</span>}
              {"\n"}
            </span>
          );
        })}
      </pre>
    </figure>
  );
}

/** Such as "true ×3, false". */
function describeOutcomes(outcomes: boolean[]): string {
  const starts = outcomes.flatMap((outcome, at) => (outcome === outcomes[at - 1] ? [] : at));
  const runs = starts.map((start, at) => {
    const count = (starts[at + 1] ?? outcomes.length) - start;
    return `${outcomes[start]}${count > 1 ? ` ×${count}` : ""}`;
  });
  return (runs.length > MOST_RUNS ? [runs[0], "…", ...runs.slice(2 - MOST_RUNS)] : runs).join(", ");
}
