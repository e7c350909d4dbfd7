// One submission in full. Node renders it for a student's page, and the browser for the class's.

import type { VNode } from "preact";
import { useContext } from "preact/hooks";
import { groupBy } from "../../../common/group-by.js";
import { plural } from "../../../common/words.js";
import type { Finding, Lateness, SubmissionResult, TestResult } from "../../../results/record.js";
import { formatPoints, groupOf, hasGrade, scoresByGroup } from "../../../results/summary.js";
import { Bar, Place, VERDICTS } from "../widgets.js";
import { AudienceContext } from "./audience.js";
import { Discoveries, Failures } from "./failures.js";
import { Provenance, type Run } from "./provenance.js";
import { Excerpt } from "./source.js";
import { LANGUAGES, SETBACKS, setbackOf } from "./standing.js";

interface Props {
  submission: SubmissionResult;
}

export function SubmissionView({ run, submission }: Props & { run: Run }): VNode {
  const { isInstructor } = useContext(AudienceContext);
  const { status, warnings, sanitizer = [], tests, hash, isolation, source } = submission;
  const hasRun = status === "graded" || tests.some((test) => test.status === "passed");
  return (
    <>
      <Heading submission={submission} />
      <Setback submission={submission} />
      <Notes title="Warnings" notes={warnings.map((message) => ({ message }))} />
      <Failures submission={submission} />
      <Discoveries submission={submission} />
      <Notes title="Advice from the sanitizers (it changes no score)" notes={sanitizer} />
      {hasRun && <Testcases tests={tests} />}
      <Provenance
        run={run}
        more={{
          "Solution SHA-256": hash,
          Isolation: isolation,
          "Read from": isInstructor ? source : undefined,
        }}
      />
    </>
  );
}

function Heading({ submission }: Props): VNode {
  const { id, student, language, score, maxScore, tests, late } = submission;
  const setback = setbackOf(submission);
  const counts = [...groupBy(tests, (test) => test.status)].map(
    ([status, members]) => `${members.length} ${VERDICTS[status].word}`,
  );
  const facts = [student?.name, language && LANGUAGES[language], !setback && counts.join(", ")];
  return (
    <header class="masthead">
      <div>
        <p class="eyebrow">SimpleFS lab feedback</p>
        <h1 tabIndex={-1}>{id}</h1>
        <p class="quiet">{facts.filter(Boolean).join(" · ")}</p>
        {late && <p class="late">{describeLateness(late)}</p>}
      </div>
      {setback ? (
        <p class="score setback">{SETBACKS[setback].label}</p>
      ) : (
        <p class="score">
          <b>{formatPoints(score ?? 0)}</b> / {formatPoints(maxScore)}
          <Bar value={score ?? 0} max={maxScore} />
        </p>
      )}
    </header>
  );
}

function describeLateness({ seconds, rawScore, penalty }: Lateness): string {
  const late = seconds === undefined ? "Late" : `Late by ${describeDuration(seconds)}`;
  if (penalty === 0 || rawScore === null) return `${late}, with no penalty.`;
  return `${late}: ${formatPoints(rawScore)} before a penalty of ${formatPoints(penalty)}.`;
}

function describeDuration(seconds: number): string {
  const minutes = Math.ceil(seconds / 60);
  const units = {
    day: Math.floor(minutes / 1440),
    hour: Math.floor(minutes / 60) % 24,
    minute: minutes % 60,
  };
  const parts = Object.entries(units).filter(([, count]) => count > 0);
  return parts.map(([unit, count]) => plural(count, unit)).join(" ") || "under a minute";
}

function Setback({ submission }: Props): VNode | null {
  const setback = setbackOf(submission);
  if (!setback) return null;
  const { problem } = submission;
  return (
    <section class="card notice">
      <h2>{SETBACKS[setback].heading}</h2>
      <Place location={problem?.location} />
      {problem && <pre>{problem.message}</pre>}
      <Excerpt files={submission.files} location={problem?.location} />
      {hasGrade(submission) && (
        <p>
          No testcase could run, so it earns none of the {formatPoints(submission.maxScore)} points
          until this is put right.
        </p>
      )}
      {setback === "error" && <p>This is not the solution's fault. It has to be graded again.</p>}
    </section>
  );
}

function Notes({ title, notes }: { title: string; notes: Finding[] }): VNode | null {
  if (notes.length === 0) return null;
  return (
    <section class="card notice">
      <h2>{title}</h2>
      <ul>
        {notes.map(({ message, location }) => (
          <li>
            {message} <Place location={location} />
          </li>
        ))}
      </ul>
    </section>
  );
}

function Testcases({ tests }: { tests: TestResult[] }): VNode {
  const groups = groupBy(tests, (test) => groupOf(test.name));
  return (
    <section>
      <h2>All testcases</h2>
      <div class="groups">
        {scoresByGroup(tests).map(({ group, score, maxScore }) => (
          <table class="card">
            <caption>
              <b>{group}</b> {maxScore > 0 && `${formatPoints(score)} / ${formatPoints(maxScore)}`}
            </caption>
            <tbody>
              {groups.get(group)!.map((test) => (
                <TestRow test={test} />
              ))}
            </tbody>
          </table>
        ))}
      </div>
    </section>
  );
}

function TestRow({ test }: { test: TestResult }): VNode {
  const { title, hidden, status, score, maxScore, problem } = test;
  const { sign, word } = VERDICTS[status];
  const hasPoints = score !== null && status !== "skipped";
  return (
    <tr>
      <td>
        <span class={`sign ${status}`} role="img" aria-label={word} title={word}>
          {sign}
        </span>
      </td>
      <th scope="row">
        {title} {hidden && <span class="chip">hidden</span>}
        {!hasPoints && problem && <small>{problem.message}</small>}
      </th>
      <td>{hasPoints ? `${formatPoints(score)} / ${formatPoints(maxScore)}` : word}</td>
    </tr>
  );
}
