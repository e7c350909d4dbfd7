// What went wrong: a card for each cause, and for each thing that `explore` found.

import type { ComponentChildren, VNode } from "preact";
import { useContext } from "preact/hooks";
import { shellWord } from "../../../common/words.js";
import {
  type CauseView,
  describeStandIns,
  type FailedTestView,
  type FailureView,
  type UnwrittenView,
  viewDiscovery,
  viewFailures,
} from "../../../results/failure-view.js";
import type { SourceFile, SubmissionResult } from "../../../results/record.js";
import type { Discovery, Sweep } from "../../../results/record-findings.js";
import { functionsOn } from "../path/functions.js";
import { Place, VerdictLabel } from "../widgets.js";
import { AudienceContext } from "./audience.js";
import { DiffView } from "./diff.js";
import { BlamedLine, Prints } from "./evidence.js";
import { Excerpt } from "./source.js";

export function Failures({ submission }: { submission: SubmissionResult }): VNode | null {
  const { causes, unwritten, secret } = viewFailures(submission);
  if (!unwritten && causes.length + secret.failures.length === 0) return null;
  const standIns = describeStandIns(submission.tests);
  return (
    <section>
      <h2>What went wrong</h2>
      {standIns && <p class="quiet stand-ins">{standIns}</p>}
      {causes.map((cause, index) => (
        <Cause cause={cause} files={submission.files} isFirst={index === 0} />
      ))}
      {unwritten && <Unwritten unwritten={unwritten} files={submission.files} />}
      {secret.failures.length > 0 && (
        <Card title="Hidden testcases" badge={secret.cost}>
          <p class="quiet">Their calls and output are not shown.</p>
          <FailedTests failures={secret.failures} />
        </Card>
      )}
    </section>
  );
}

function Cause(props: { cause: CauseView; files?: SourceFile[]; isFirst: boolean }): VNode {
  const { lead, failures, cost } = props.cause;
  const { rule, seenIn } = lead;
  return (
    <Card title={rule?.statement ?? seenIn.title} rule={rule?.name} badge={cost}>
      {rule && <p class="quiet">In “{seenIn.title}”:</p>}
      <Message failure={lead} />
      <HintAndEvidence failure={lead} files={props.files} isOpen={props.isFirst} />
      <FailedTests failures={failures} lead={lead} />
    </Card>
  );
}

function Unwritten(props: { unwritten: UnwrittenView; files?: SourceFile[] }): VNode {
  const { operations, cost, next } = props.unwritten;
  return (
    <Card title={`Not written yet: ${operations.join(", ")}`} badge={cost}>
      <p>
        Begin with <code>{operations[0]}</code>.
      </p>
      <Hint failure={next.lead} />
      <Excerpt files={props.files} location={next.lead.location} />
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

function Message({ failure }: { failure: FailureView }): VNode | null {
  const { message, location, blame, laterHalt, credit } = failure;
  if (!message && !credit) return null;
  return (
    <p class="message">
      {message} {blame ? <b>{`\n${blame}`}</b> : <Place location={location} />}
      {laterHalt && (
        <>
          {`\nLater, ${laterHalt.message}`} <Place location={laterHalt.location} />
        </>
      )}
      {credit && `\n${credit}`}
    </p>
  );
}

function Hint({ failure: { rule } }: { failure: FailureView }): VNode | null {
  if (!rule?.hint) return null;
  return (
    <p class="hint">
      <b>Hint</b> {rule.hint}
    </p>
  );
}

/** `isOpen` unfolds the path and the replay. */
function HintAndEvidence(props: {
  failure: FailureView;
  files?: SourceFile[];
  isOpen: boolean;
}): VNode {
  const { failure, files, isOpen } = props;
  const { Player, Stepper } = useContext(AudienceContext);
  const { rule, location, replay, path } = failure;
  if (!rule) return <Excerpt files={files} location={location} />;
  const functions = functionsOn(path?.steps ?? [], files);
  return (
    <>
      <Hint failure={failure} />
      <BlamedLine failure={failure} files={files} />
      {path && functions.length > 0 && (
        <details class="steps-through" open={isOpen}>
          <summary>Step through call {path.call}, statement by statement</summary>
          <Stepper path={path} functions={functions} blamed={location} />
        </details>
      )}
      {replay && (
        <details class="replay" open={isOpen}>
          <summary>See it on the disk, call by call</summary>
          <Player replay={replay} />
        </details>
      )}
    </>
  );
}

function FailedTests({
  failures,
  lead,
}: {
  failures: FailedTestView[];
  lead?: FailedTestView;
}): VNode {
  const { isInstructor } = useContext(AudienceContext);
  return (
    <ul class="failed-tests">
      {failures.map((failure) => {
        const { test, message, credit, diff, prints, replay } = failure;
        const { name, title, hidden, status } = test;
        const heading = (
          <>
            <VerdictLabel verdict={status} /> <span>{title}</span>{" "}
            {(isInstructor || !hidden) && <code class="quiet">{name}</code>}{" "}
            {isInstructor && hidden && <span class="chip">hidden</span>}
          </>
        );
        // The lead's message is at the top of the card.
        const hasMessage = failure !== lead && (message ?? credit) !== undefined;
        if (!hasMessage && !diff && prints.length === 0) return <li class="plain">{heading}</li>;
        return (
          <li>
            <details open={failure === lead && !replay}>
              <summary>{heading}</summary>
              {hasMessage && <Message failure={failure} />}
              {diff && <DiffView diff={diff} />}
              <Prints prints={prints} />
            </details>
          </li>
        );
      })}
    </ul>
  );
}

export function Discoveries({ submission }: { submission: SubmissionResult }): VNode | null {
  const { discoveries = [], sweep, source, student, files } = submission;
  const { isInstructor } = useContext(AudienceContext);
  // The source of a student from a course site lies inside the download, where no command can go.
  const path = isInstructor && !student ? shellWord(source) : undefined;
  if (discoveries.length === 0 && !sweep) return null;
  return (
    <section>
      <h2>Found by exploring</h2>
      <p class="quiet">
        {discoveries.length > 0
          ? "Generated calls broke these rules. They change no score."
          : describeCleanSweep(sweep!)}
      </p>
      {sweep?.warnings?.map(({ message, location }) => (
        <p>
          {location?.file}:{location?.line}: {message} No answer was wrong for it.
        </p>
      ))}
      {discoveries.map((discovery) => (
        <DiscoveryCard discovery={discovery} files={files} path={path} />
      ))}
    </section>
  );
}

function describeCleanSweep({ calls, complete, gaps }: Sweep): string {
  const found = `Nothing, in a sweep of ${calls.toLocaleString("en")} calls and a random search.`;
  return complete ? found : [found, "But the sweep was not complete.", ...gaps].join(" ");
}

function DiscoveryCard(props: {
  discovery: Discovery;
  files?: SourceFile[];
  path?: string;
}): VNode {
  const { explanation, steps, seed, missedBySuite } = props.discovery;
  const failure = viewDiscovery(props.discovery);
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
      <Message failure={failure} />
      <HintAndEvidence failure={failure} files={props.files} isOpen={false} />
      <p class="quiet">To see it again{!props.path && ", in the solution's folder"}:</p>
      <pre>{`npx simplefs-grader explore ${props.path ?? "."} --seed ${seed}`}</pre>
    </Card>
  );
}
