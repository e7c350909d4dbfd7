// How the testcases' score became the grade, and what staff changed in the files.

import type { VNode } from "preact";
import { plural } from "../../../common/words.js";
import type { SubmissionResult } from "../../../results/record.js";
import type { Hunk } from "../../../results/record-scoring.js";
import { commentsOf, stepsInWords } from "../../../results/steps.js";

interface Props {
  submission: SubmissionResult;
}

export function Steps({ submission }: Props): VNode | null {
  if (!submission.adjustments && !submission.mark) return null;
  return (
    <section class="card adjusted">
      <h2>{submission.adjustments ? "Adjusted by staff" : "Marked by staff"}</h2>
      <table>
        <tbody>
          {stepsInWords(submission).map(({ label, change, score }) => (
            <tr>
              <th scope="row">{label}</th>
              <td class="quiet">{change}</td>
              <td>{score}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {commentsOf(submission).map((comment) => (
        <blockquote>{comment}</blockquote>
      ))}
    </section>
  );
}

export function RepairView({ submission: { repair } }: Props): VNode | null {
  if (!repair) return null;
  const { problem, hunks, omitted } = repair;
  return (
    <section class="card repair">
      <h2>What was sent, and what was graded</h2>
      {problem && <p>Other files were graded. Those that were sent could not be read: {problem}</p>}
      {!problem && hunks.length === 0 && <p>The solution is the same in both.</p>}
      {hunks.map((hunk) => (
        <HunkView hunk={hunk} />
      ))}
      {omitted > 0 && <p class="quiet">and {plural(omitted, "more differing line")}</p>}
    </section>
  );
}

const KINDS: Record<string, [kind: string, sign: string]> = {
  "-": ["sent", "−"],
  "+": ["graded", "+"],
};

function HunkView({ hunk: { file, line, lines } }: { hunk: Hunk }): VNode {
  return (
    <figure class="diff">
      <figcaption>
        <code>{file}</code>, from line {line}
        <span class="sent">− sent</span>
        <span class="graded">+ graded</span>
      </figcaption>
      <pre>
        {lines.map((text) => {
          const [kind, sign] = KINDS[text[0]!] ?? ["same", " "];
          return (
            <span class={`line ${kind}`}>
              <b>{sign} </b>
              {text.slice(1)}
            </span>
          );
        })}
      </pre>
    </figure>
  );
}
