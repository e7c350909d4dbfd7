// What went wrong: a card for each cause, and for each thing that `explore` found.

import type { ComponentChildren, VNode } from "preact";
import { useContext } from "preact/hooks";
import { shellWord } from "../../../common/words.js";
import type {
  Discovery,
  Explanation,
  Finding,
  SourceFile,
  SubmissionResult,
  TestResult,
} from "../../../results/record.js";
import {
  describeStandIns,
  describeCredit,
  seenIn,
  failuresByCause,
  describeCost,
} from "../../../results/summary.js";
import { Place, VerdictLabel } from "../widgets.js";
import { AudienceContext } from "./audience.js";
import { DiffView } from "./diff.js";
import { BlamedLine, Prints } from "./evidence.js";
import { Excerpt } from "./source.js";

export function Failures({ submission }: { submission: SubmissionResult }): VNode | null {
  const { isInstructor } = useContext(AudienceContext);
  const causes = failuresByCause(submission);
  if (causes.length === 0) return null;
  const isWithheld = (tests: TestResult[]): boolean => !isInstructor && seenIn(tests[0]!).hidden;
  const carried = describeStandIns(submission.tests);
  const withheld = causes.filter(isWithheld).flat();
  return (
    <section>
      <h2>What went wrong</h2>
      {carried && <p class="quiet carried">{carried}</p>}
      {causes
        .filter((tests) => !isWithheld(tests))
        .map((tests, index) => (
          <Cause tests={tests} files={submission.files} isFirst={index === 0} />
        ))}
      {withheld.length > 0 && (
        <Card title="Hidden testcases" badge={describeCost(withheld)}>
          <p class="quiet">Their calls and output are not shown.</p>
          <FailedTests tests={withheld} />
        </Card>
      )}
    </section>
  );
}

function Cause(props: { tests: TestResult[]; files?: SourceFile[]; isFirst: boolean }): VNode {
  const { tests, files, isFirst } = props;
  const lead = tests.find((test) => test.explanation?.replay) ?? tests[0]!;
  const { explanation, problem } = lead;
  const { title } = seenIn(lead);
  return (
    <Card
      title={explanation?.statement ?? title}
      rule={explanation?.rule}
      badge={describeCost(tests)}
    >
      {explanation && <p class="quiet">In “{title}”:</p>}
      <Account explanation={explanation} problem={problem} credit={describeCredit(lead)} />
      {explanation ? (
        <Lesson explanation={explanation} files={files} isOpen={isFirst} />
      ) : (
        <Excerpt files={files} location={problem?.location} />
      )}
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
function Account(props: {
  explanation?: Explanation;
  problem?: Partial<Finding>;
  credit?: string;
}): VNode | null {
  const { explanation, problem, credit } = props;
  const stop = problem?.message;
  if (!explanation && !stop && !credit) return null;
  const isLater = explanation && stop && !stop.startsWith(`call ${explanation.call},`);
  const { blame, location = isLater ? undefined : problem?.location } = explanation ?? {};
  return (
    <p class="message">
      {explanation?.message ?? stop} {blame ? <b>{`\n${blame}`}</b> : <Place location={location} />}
      {isLater && (
        <>
          {`\nLater, ${stop}`} <Place location={problem.location} />
        </>
      )}
      {credit && `\n${credit}`}
    </p>
  );
}

function Lesson(props: { explanation: Explanation; files?: SourceFile[]; isOpen: boolean }): VNode {
  const { explanation, files, isOpen } = props;
  const { Player } = useContext(AudienceContext);
  const { hint, replay } = explanation;
  return (
    <>
      <p class="hint">
        <b>Hint</b> {hint}
      </p>
      <BlamedLine explanation={explanation} files={files} />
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
        const { name, title, hidden, status, explanation, problem, diff, prints, chargedFor } =
          test;
        const heading = (
          <>
            <VerdictLabel verdict={status} /> <span>{title}</span>{" "}
            {(isInstructor || !hidden) && <code class="quiet">{name}</code>}{" "}
            {isInstructor && hidden && <span class="chip">hidden</span>}
          </>
        );
        const account = test !== lead && (explanation ?? problem ?? chargedFor);
        if (!account && !diff && !prints) return <li class="plain">{heading}</li>;
        return (
          <li>
            <details open={test === lead && !explanation?.replay}>
              <summary>{heading}</summary>
              {account && (
                <Account
                  explanation={explanation}
                  problem={problem}
                  credit={describeCredit(test)}
                />
              )}
              {diff && <DiffView diff={diff} />}
              <Prints test={test} />
            </details>
          </li>
        );
      })}
    </ul>
  );
}

export function Discoveries({ submission }: { submission: SubmissionResult }): VNode | null {
  const { discoveries = [], source, student, files } = submission;
  const { isInstructor } = useContext(AudienceContext);
  // A place within a course site's download is no path.
  const path = isInstructor && !student ? shellWord(source) : undefined;
  if (discoveries.length === 0) return null;
  return (
    <section>
      <h2>Found by exploring</h2>
      <p class="quiet">Generated calls broke these rules. They change no score.</p>
      {discoveries.map((discovery) => (
        <DiscoveryCard discovery={discovery} files={files} path={path} />
      ))}
    </section>
  );
}

function DiscoveryCard(props: {
  discovery: Discovery;
  files?: SourceFile[];
  path?: string;
}): VNode {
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
      <Lesson explanation={explanation} files={props.files} isOpen={false} />
      <p class="quiet">To see it again{!props.path && ", in the solution's folder"}:</p>
      <pre>{`npx simplefs-grader explore ${props.path ?? "."} --seed ${seed}`}</pre>
    </Card>
  );
}
