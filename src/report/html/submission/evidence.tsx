// What the student's own code did in a failure: the line to blame, its disk calls and its prints.

import type { VNode } from "preact";
import type { DiskCall, Explanation, SourceFile, TestResult } from "../../../results/record.js";
import { Excerpt } from "./source.js";

/** Earlier ones are folded away, so that the one to blame is in view. */
const CALLS_BEFORE_BLAMED = 5;

export function BlamedLine(props: { explanation: Explanation; files?: SourceFile[] }): VNode {
  const { call, location, diskCalls } = props.explanation;
  return (
    <div class="pair blamed">
      <Excerpt files={props.files} location={location} />
      {diskCalls && <DiskCalls call={call} calls={diskCalls} />}
    </div>
  );
}

function DiskCalls({ call, calls }: { call: number; calls: DiskCall[] }): VNode {
  const earlier = calls.findIndex(({ blamed }) => blamed) - CALLS_BEFORE_BLAMED;
  const start = earlier > 1 ? earlier : 0;
  return (
    <figure class="disk-calls">
      <figcaption>The disk calls that call {call} made</figcaption>
      <div tabIndex={0}>
        {start > 0 && (
          <details>
            <summary>{start} earlier calls</summary>
            <CallList calls={calls.slice(0, start)} />
          </details>
        )}
        <CallList calls={calls.slice(start)} />
      </div>
    </figure>
  );
}

function CallList({ calls }: { calls: DiskCall[] }): VNode {
  return (
    <ol>
      {calls.map(({ call, location, blamed }) => (
        <li class={blamed && "culprit"}>
          <span>{call}</span> {blamed && <b>to blame</b>}{" "}
          {location && <small>{`${location.file}:${location.line}`}</small>}
        </li>
      ))}
    </ol>
  );
}

/** By call where the calls are known: those up to the one that went wrong. */
export function Prints({ test: { explanation, prints } }: { test: TestResult }): VNode {
  const byCall = explanation?.prints?.map(({ call, words, text }) => [
    `In call ${call}, ${words}, the`,
    text,
  ]);
  return (
    <>
      {(byCall ?? (prints ? [["The", prints]] : [])).map(([start, text]) => (
        <figure>
          <figcaption>{start} solution printed (at no cost):</figcaption>
          <pre class="prints" tabIndex={0}>
            {text}
          </pre>
        </figure>
      ))}
    </>
  );
}
