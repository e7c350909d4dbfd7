// What went wrong: a card for each cause, and for each thing that `explore` found.

import type { ComponentChildren, VNode } from "preact";
import { useContext } from "preact/hooks";
import { plural, shellWord } from "../../../common/words.js";
import type {
  Discovery,
  Explanation,
  Finding,
  SubmissionResult,
  TestResult,
} from "../../../results/record.js";
import { formatPoints, failuresByCause, pointsLost } from "../../../results/summary.js";
import { Place, VerdictLabel } from "../widgets.js";
import { AudienceContext } from "./audience.js";
import { DiffView } from "./diff.js";

export function Failures({ submission }: { submission: SubmissionResult }): VNode | null {
  const { isInstructor } = useContext(AudienceContext);
  const causes = failuresByCause(submission);
  if (causes.length === 0) return null;
  const isWithheld = (tests: TestResult[]): boolean => !isInstructor && tests[0]!.hidden;
  const withheld = causes.filter(isWithheld).flat();
  return (
    <section>
      <h2>What went wrong</h2>
      {causes
        .filter((tests) => !isWithheld(tests))
        .map((tests, index) => (
          <Cause tests={tests} isFirst={index === 0} />
        ))}
      {withheld.length > 0 && (
        <Card title="Hidden testcases" badge={costOf(withheld)}>
          <p class="quiet">Their calls and output are not shown.</p>
          <FailedTests tests={withheld} />
        </Card>
      )}
    </section>
  );
}

function costOf(tests: TestResult[]): string {
  const lost = pointsLost(tests);
  return `${plural(Number(formatPoints(lost)), "point")} in ${plural(tests.length, "testcase")}`;
}

function Cause({ tests, isFirst }: { tests: TestResult[]; isFirst: boolean }): VNode {
  const lead = tests.find((test) => test.explanation?.replay) ?? tests[0]!;
  const { explanation, problem, title } = lead;
  return (
    <Card title={explanation?.statement ?? title} rule={explanation?.rule} badge={costOf(tests)}>
      {explanation && <p class="quiet">In “{title}”:</p>}
      <Account explanation={explanation} problem={problem} />
      {explanation && <Lesson explanation={explanation} isOpen={isFirst} />}
      <FailedTests tests={tests} lead={lead} />
    </Card>
  );
}

function Card(props: {
  title: string;
  rule?: string;
  badge?: string;
  children: ComponentChildren;
}): VNode {
  return (
    <article class="card cause">
      <header>
        <h3>{props.title}</h3>
        {props.rule && <code class="chip">{props.rule}</code>}
        {props.badge && <span class="chip bad">{props.badge}</span>}
      </header>
      {props.children}
    </article>
  );
}

/** The first wrong call, and where the run stopped. Often they are one call, which is said once. */
function Account(props: { explanation?: Explanation; problem?: Partial<Finding> }): VNode | null {
  const { explanation, problem } = props;
  const stop = problem?.message;
  if (!explanation && !stop) return null;
  const isLater = explanation && stop && !stop.startsWith(`call ${explanation.call},`);
  return (
    <p class="message">
      {explanation?.message ?? stop}
      {isLater && `\nLater, ${stop}`} <Place location={problem?.location} />
    </p>
  );
}

function Lesson({ explanation, isOpen }: { explanation: Explanation; isOpen: boolean }): VNode {
  const { Player } = useContext(AudienceContext);
  const { hint, replay } = explanation;
  return (
    <>
      <p class="hint">
        <b>Hint</b> {hint}
      </p>
      {replay && (
        <details class="replay" open={isOpen}>
          <summary>See it on the disk, call by call</summary>
          <Player replay={replay} />
        </details>
      )}
    </>
  );
}

function FailedTests({ tests, lead }: { tests: TestResult[]; lead?: TestResult }): VNode {
  const { isInstructor } = useContext(AudienceContext);
  return (
    <ul class="failed-tests">
      {tests.map((test) => {
        const { name, title, hidden, status, explanation, problem, diff, prints } = test;
        const heading = (
          <>
            <VerdictLabel verdict={status} /> <span>{title}</span>{" "}
            {(isInstructor || !hidden) && <code class="quiet">{name}</code>}{" "}
            {isInstructor && hidden && <span class="chip">hidden</span>}
          </>
        );
        const account = test !== lead && (explanation ?? problem);
        if (!account && !diff && !prints) return <li class="plain">{heading}</li>;
        return (
          <li>
            <details open={test === lead && !explanation?.replay}>
              <summary>{heading}</summary>
              {account && <Account explanation={explanation} problem={problem} />}
              {diff && <DiffView diff={diff} />}
              {prints && (
                <figure>
                  <figcaption>What the solution printed (this costs no points)</figcaption>
                  <pre class="prints" tabIndex={0}>
                    {prints}
                  </pre>
                </figure>
              )}
            </details>
          </li>
        );
      })}
    </ul>
  );
}

export function Discoveries({ submission }: { submission: SubmissionResult }): VNode | null {
  const { discoveries = [], source, student } = submission;
  const { isInstructor } = useContext(AudienceContext);
  // A place within a course site's download is no path.
  const path = isInstructor && !student ? shellWord(source) : undefined;
  if (discoveries.length === 0) return null;
  return (
    <section>
      <h2>Found by exploring</h2>
      <p class="quiet">Generated calls broke these rules. They change no score.</p>
      {discoveries.map((discovery) => (
        <DiscoveryCard discovery={discovery} path={path} />
      ))}
    </section>
  );
}

function DiscoveryCard(props: { discovery: Discovery; path?: string }): VNode {
  const { explanation, steps, seed, location, missedBySuite } = props.discovery;
  const { isInstructor } = useContext(AudienceContext);
  return (
    <Card
      title={explanation.statement}
      rule={explanation.rule}
      badge={isInstructor && missedBySuite ? "missed by the suite" : undefined}
    >
      <ol class="steps">
        {steps.map((step) => (
          <li>{step}</li>
        ))}
      </ol>
      <Account explanation={explanation} problem={{ location }} />
      <Lesson explanation={explanation} isOpen={false} />
      <p class="quiet">To see it again{!props.path && ", in the solution's folder"}:</p>
      <pre>{`npx simplefs-grader explore ${props.path ?? "."} --seed ${seed}`}</pre>
    </Card>
  );
}
