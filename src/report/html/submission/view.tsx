// One submission in full. Node renders it for a student's page, and the browser for the class's.

import type { VNode } from "preact";
import { useContext } from "preact/hooks";
import { groupBy } from "../../../common/group-by.js";
import { plural } from "../../../common/words.js";
import { type RecordHeader, runBehind } from "../../../results/conditions.js";
import { describeCredit } from "../../../results/failure-view.js";
import type { Finding, Lateness, SubmissionResult, TestResult } from "../../../results/record.js";
import {
  remarkOnOtherPoints,
  remarkOnRounding,
  shownMaxScore,
  shownPoints,
} from "../../../results/shown-points.js";
import { describeLateness } from "../../../results/steps.js";
import {
  formatPoints,
  groupOf,
  hasGrade,
  manualPointsOf,
  scoresByGroup,
} from "../../../results/summary.js";
import { LANGUAGES } from "../../language-names.js";
import { Bar, Place, VERDICTS } from "../widgets.js";
import { AudienceContext } from "./audience.js";
import { Discoveries, Failures } from "./failures.js";
import { RepairView, Steps } from "./grade.js";
import { Provenance } from "./provenance.js";
import { Excerpt } from "./source.js";
import { hasScoreToShow, NOT_GRADED, whyNotGraded } from "./not-graded.js";

interface Props {
  submission: SubmissionResult;
}

/** `aside` stands beside the failures, where there is room. */
export function SubmissionView(props: Props & { run: RecordHeader; aside?: VNode }): VNode {
  const { submission } = props;
  const { isInstructor } = useContext(AudienceContext);
  const { status, warnings, sanitizer = [], tests, hash, isolation, source } = submission;
  const hasRun = status === "graded" || tests.some((test) => test.status === "passed");
  return (
    <>
      <Heading submission={submission} />
      <div class="beside">
        <div>
          <Steps submission={submission} />
          <RepairView submission={submission} />
          <NotGradedNotice submission={submission} />
          <Notes title="Warnings" notes={warnings.map((message) => ({ message }))} />
          <Failures submission={submission} />
          <Discoveries submission={submission} />
          <Notes title="Advice from the sanitizers (it changes no score)" notes={sanitizer} />
          {hasRun && <Testcases tests={tests} />}
        </div>
        {props.aside}
      </div>
      <Provenance
        run={runBehind(props.run, submission)}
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
  const { id, student, language, score, labPoints, tests, late } = submission;
  const maxScore = shownMaxScore(submission);
  const notGraded = whyNotGraded(submission);
  const counts = [...groupBy(tests, (test) => test.status)].map(
    ([status, members]) => `${members.length} ${VERDICTS[status].word}`,
  );
  const manual = manualPointsOf(submission);
  const facts = [
    student?.name,
    language && LANGUAGES[language],
    !notGraded && counts.join(", "),
    !labPoints && manual > 0 && `staff give ${plural(manual, "point")} by hand`,
  ];
  return (
    <header class="masthead">
      <div>
        <p class="eyebrow">SimpleFS lab feedback</p>
        <h1 tabIndex={-1}>{id}</h1>
        <p class="quiet">{facts.filter(Boolean).join(" · ")}</p>
        {labPoints && <p class="quiet">{remarkOnOtherPoints(submission)}</p>}
        {late && <p class="late">{describeLateness(submission) + costOf(late)}</p>}
      </div>
      {notGraded && !hasScoreToShow(submission) ? (
        <p class="score not-graded">{NOT_GRADED[notGraded].label}</p>
      ) : (
        <p class="score">
          <b>{formatPoints(score ?? 0)}</b> / {formatPoints(maxScore)}
          <Bar value={score ?? 0} max={maxScore} />
        </p>
      )}
    </header>
  );
}

function costOf({ rawScore, penalty }: Lateness): string {
  if (penalty === 0 || rawScore === null) return ", with no penalty.";
  return `: ${formatPoints(rawScore)} before a penalty of ${formatPoints(penalty)}.`;
}

function NotGradedNotice({ submission }: Props): VNode | null {
  const notGraded = whyNotGraded(submission);
  if (!notGraded) return null;
  const { problem } = submission;
  const manual = manualPointsOf(submission);
  return (
    <section class="card notice">
      <h2>{NOT_GRADED[notGraded].heading}</h2>
      <Place location={problem?.location} />
      {problem && <pre>{problem.message}</pre>}
      <Excerpt files={submission.files} location={problem?.location} />
      {hasGrade(submission) && (
        <p>
          No testcase could run, so it earns none of {manual > 0 ? "their" : "the"}{" "}
          {formatPoints(submission.maxScore - manual)} points until this is put right.
        </p>
      )}
      {notGraded === "error" && <p>This is not the solution's fault. It has to be graded again.</p>}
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
  const rounding = remarkOnRounding(tests);
  return (
    <section>
      <h2>All testcases</h2>
      {rounding && <p class="quiet">{rounding}</p>}
      <div class="groups">
        {scoresByGroup(tests).map(({ group, score, maxScore }) => (
          <table class="card">
            <caption>
              <b>{group}</b> {maxScore > 0 && `${formatPoints(score)} / ${formatPoints(maxScore)}`}
            </caption>
            <tbody>
              {groups.get(group)!.map((test) => (
                <TestRow test={test} points={shownPoints(test, tests).join(" / ")} />
              ))}
            </tbody>
          </table>
        ))}
      </div>
    </section>
  );
}

function TestRow({ test, points }: { test: TestResult; points: string }): VNode {
  const { title, hidden, status, score, problem } = test;
  const { sign, word } = VERDICTS[status];
  const credit = describeCredit(test);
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
        {credit && <small>{credit}</small>}
        {!hasPoints && problem && <small>{problem.message}</small>}
      </th>
      <td>{hasPoints ? points : word}</td>
    </tr>
  );
}
