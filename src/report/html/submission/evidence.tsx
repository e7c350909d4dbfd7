// What the student's own code did in a failure: the line to blame, its disk calls and its prints.

import type { VNode } from "preact";
import {
  codeAt,
  type FailureView,
  type PrintsView,
  type TrailView,
  withoutRepeat,
} from "../../../results/failure-view.js";
import type { SourceFile } from "../../../results/record.js";
import type { DiskCall } from "../../../results/record-findings.js";
import { Excerpt, highlight } from "./source.js";

/** Disk calls before these are folded away, so that the one to blame is in view. */
const CALLS_BEFORE_BLAMED = 5;

export function BlamedLine(props: { failure: FailureView; files?: SourceFile[] }): VNode {
  const { location, trail, diskCalls } = props.failure;
  return (
    <div class="pair blamed">
      {trail?.length ? (
        <Trail trail={trail} files={props.files} />
      ) : (
        <Excerpt files={props.files} location={location} />
      )}
      {diskCalls && <DiskCalls {...diskCalls} />}
    </div>
  );
}

function Trail({ trail, files }: { trail: TrailView[]; files?: SourceFile[] }): VNode {
  const names = new Set(trail.map(({ file }) => file));
  return (
    <figure class="listing trail">
      <figcaption>
        What led there, in the order in which it ran: <code>{[...names].join(", ")}</code>
      </figcaption>
      <pre>
        {trail.map((step) => {
          const Line = step.isBlamed ? "mark" : "span";
          const code = codeAt(step, files) ?? "";
          const notes = [withoutRepeat(step.what, code), names.size > 1 && `(${step.file})`];
          return (
            <Line class="line" data-line={step.line}>
              {highlight(`${code}\n`)[0]}
              <small>{notes.filter(Boolean).join(" ")}</small>
            </Line>
          );
        })}
      </pre>
    </figure>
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

export function Prints({ prints }: { prints: PrintsView[] }): VNode {
  return (
    <>
      {prints.map(({ call, words, text }) => (
        <figure>
          <figcaption>
            {call ? `In call ${call}, ${words}, the` : "The"} solution printed (at no cost):
          </figcaption>
          <pre class="prints" tabIndex={0}>
            {text}
          </pre>
        </figure>
      ))}
    </>
  );
}
