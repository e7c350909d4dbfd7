// Steps through a replay call by call. It opens on the call that went wrong.

import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Replay, ReplayStep } from "../../../results/record-findings.js";
import { BLOCK_PROBLEMS } from "../../../core/disk-map.js";
import { moveChoice } from "../arrow-keys.js";
import { classes } from "../widgets.js";
import { type Marks, MarksContext } from "./marks.js";
import { Picture } from "./picture.js";
import { blockOfInterest, type StepView, stepViewsOf } from "./step-view.js";

export interface PlayerProps {
  replay: Replay;
}

export function Player({ replay }: PlayerProps): VNode {
  const [index, setIndex] = useState(replay.steps.length - 1);
  const [chosenBlock, setChosenBlock] = useState<number>();
  const viewAt = useMemo(() => stepViewsOf(replay), [replay]);
  const view = useMemo(() => viewAt(index), [viewAt, index]);
  const marks: Marks = {
    parts: new Set(view.differences.flatMap(({ parts }) => parts)),
    kind: view.kind === "passing" ? "changed" : "differs",
  };
  return (
    <div class={`player ${view.kind}`}>
      <div class="pair">
        <Calls steps={replay.steps} index={index} onStep={setIndex} />
        <Differences view={view} />
      </div>
      <MarksContext.Provider value={marks}>
        <div class="pair">
          {view.sides.map(({ title, machine, outcome }) => (
            <div class="disk" role="group" aria-label={title}>
              <p class="disk-title">
                <b>{title}</b>
                {outcome?.returned !== undefined && (
                  <span>
                    returns <code>{outcome.returned}</code>
                  </span>
                )}
              </p>
              <Picture
                machine={machine}
                selected={chosenBlock ?? blockOfInterest(view.differences, view.sides[1].machine)}
                onSelect={setChosenBlock}
              />
            </div>
          ))}
        </div>
      </MarksContext.Provider>
      <Legend view={view} kind={marks.kind} />
    </div>
  );
}

function Calls(props: {
  steps: ReplayStep[];
  index: number;
  onStep: (index: number) => void;
}): VNode {
  const { steps, index, onStep } = props;
  const last = steps.length - 1;
  const list = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    // Not scrollIntoView, which would move the page too.
    const box = list.current!;
    const row = box.children[index] as HTMLElement;
    // The observer also waits for a list that is folded away, and so has no size yet.
    const observer = new ResizeObserver(() => {
      box.scrollTop = row.offsetTop - (box.clientHeight - row.offsetHeight) / 2;
    });
    observer.observe(box);
    return () => observer.disconnect();
  }, [index]);
  const stepButton = (label: string, to: number): VNode => (
    <button
      class="button"
      aria-disabled={to === index || !steps[to]}
      onClick={() => steps[to] && onStep(to)}
    >
      {label}
    </button>
  );
  return (
    <div class="pane">
      <div class="pane-title">
        <b role="status">
          Call {index + 1} of {steps.length}
          <span class="spoken">: {steps[index]!.call}</span>
        </b>
        {stepButton("Back", index - 1)}
        {stepButton("Next", index + 1)}
        {stepButton("Failure", last)}
      </div>
      <div class="calls" role="radiogroup" aria-label="Calls" ref={list} onKeyDown={moveChoice}>
        {steps.map(({ call, returned, prints, stoodIn }, at) => (
          <button
            class={classes(at === last && "culprit")}
            role="radio"
            aria-checked={at === index}
            tabIndex={at === index ? 0 : -1}
            onClick={() => onStep(at)}
          >
            <small>{at + 1}</small>
            <span>
              {call}
              {returned !== undefined && <em> → {returned}</em>}
              {prints && (
                <samp>
                  <i>printed</i> {prints.trimEnd()}
                </samp>
              )}
            </span>
            {stoodIn && <i>grader stood in</i>}
            {at === last && <b>went wrong</b>}
          </button>
        ))}
      </div>
    </div>
  );
}

function Differences({ view: { kind, differences } }: { view: StepView }): VNode {
  const [title, from, to] =
    kind === "passing"
      ? ["What changed", "before", "after"]
      : ["What differs", "expected", "actual"];
  const nothing = {
    passing: "This call changed neither the disk nor the handles.",
    wrong: "The disk and the handles are as expected. The message above says what is not.",
    stopped: "This call never returned, so there is no result to compare.",
  }[kind];
  return (
    <div class="pane differences" tabIndex={0} role="group" aria-label={title}>
      <table>
        <thead>
          <tr>
            <th>
              {title}
              {differences.length > 1 && ` (${differences.length})`}
            </th>
            <th>{from}</th>
            <th>{to}</th>
          </tr>
        </thead>
        <tbody>
          {differences.map((row) => (
            <tr>
              <th scope="row">{row.subject}</th>
              <td>{row.from}</td>
              <td>{row.to}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {differences.length === 0 && <p>{nothing}</p>}
    </div>
  );
}

function Legend({ view, kind }: { view: StepView; kind: Marks["kind"] }): VNode {
  const problems = view.sides.flatMap(({ machine }) =>
    machine.blocks.flatMap((b) => b.problem ?? []),
  );
  return (
    <ul class="legend">
      <li>
        <span class={`swatch ${kind}`} /> {kind}
      </li>
      <li>▾ a handle's offset</li>
      <li>
        <span class="swatch spare" /> bytes outside any file, which never count
      </li>
      {view.kind !== "passing" && <li>Any free inode, block or handle is as good as another.</li>}
      {[...new Set(problems)].map((problem) => (
        <li>
          <b class="problem">{problem}</b> {BLOCK_PROBLEMS[problem]}
        </li>
      ))}
    </ul>
  );
}
