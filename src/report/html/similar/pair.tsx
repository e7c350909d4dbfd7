// One pair: its place in the class, what unusual things the two share, and their code.

import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Evidence, SharedWord } from "../../../similar/record.js";
import { CAUTION, formatScore, REASONS } from "../../../similar/wording.js";
import { readPacked } from "../unpack.js";
import { Bar } from "../widgets.js";
import { Distribution } from "./distribution.js";
import { evidenceId, linkTo, type ShownPair, type Summary } from "./embedded.js";
import { Flag } from "./flag.js";
import { type Focus, SideBySide } from "./side-by-side.js";

export function PairView({ summary, pair }: { summary: Summary; pair: ShownPair }): VNode {
  const [evidence, setEvidence] = useState<Evidence>();
  const [focus, setFocus] = useState<Focus>();
  const heading = useRef<HTMLHeadingElement>(null);
  useLayoutEffect(() => {
    scrollTo(0, 0);
    heading.current!.focus();
    void readPacked<Evidence>(evidenceId(pair.rank)).then(setEvidence);
  }, [pair]);

  const { language, against } = summary.submissions.find(({ id }) => id === pair.b)!;
  const step = (label: string, by: number): VNode | undefined => {
    const to = summary.pairs[summary.pairs.indexOf(pair) + by];
    return (
      to && (
        <a class="button" href={linkTo(to)}>
          {label}
        </a>
      )
    );
  };
  return (
    <>
      <nav class="steps">
        <a class="button" href="#">
          All pairs
        </a>
        {step("Previous pair", -1)}
        {step("Next pair", 1)}
      </nav>
      <header class="masthead">
        <div>
          <h1 ref={heading} tabIndex={-1}>
            {pair.a} and {pair.b}
          </h1>
          <p class="quiet">
            <Flag pair={pair} />{" "}
            {pair.reason ? `Flagged because ${REASONS[pair.reason].meaning}.` : "Not flagged."} Rank{" "}
            {pair.rank}, with a score of <b>{formatScore(pair.score)}</b>.
            {against && ` ${pair.b} is an earlier or public solution.`}
          </p>
        </div>
      </header>
      <p class="notice">{CAUTION}</p>
      {evidence && (
        <>
          <div class="cards">
            <Distribution summary={summary} language={language} score={pair.score} />
            <Operations evidence={evidence} />
            <Unusual evidence={evidence} onFocus={setFocus} />
          </div>
          <SideBySide ids={[pair.a, pair.b]} evidence={evidence} focus={focus} onFocus={setFocus} />
        </>
      )}
    </>
  );
}

function Operations({ evidence }: { evidence: Evidence }): VNode {
  return (
    <section class="card">
      <h2>Rare code in both, by operation</h2>
      <dl class="operations">
        {evidence.operations.map(({ name, share }) => (
          <div>
            <dt>
              <code>{name}</code>
            </dt>
            {share === null ? (
              <dd class="quiet">nothing rare in it</dd>
            ) : (
              <dd>
                <Bar value={share} max={1} />
                {Math.round(share * 100)}%
              </dd>
            )}
          </div>
        ))}
      </dl>
    </section>
  );
}

const whoHas = (holders: number): string =>
  holders === 2 ? "only these two" : `${holders} solutions`;

function Unusual(props: { evidence: Evidence; onFocus: (focus: Focus) => void }): VNode {
  const { words, bugs } = props.evidence;
  const item = ({ text, holders, lines: [a, b] }: SharedWord): VNode => (
    <li>
      <button title={`In ${whoHas(holders)}`} onClick={() => props.onFocus({ lines: [[a], [b]] })}>
        <code>{text}</code>
      </button>
      {holders > 2 && <small> in {holders}</small>}
    </li>
  );
  const names = words.filter(({ kind }) => kind === "name");
  const remarks = words.filter(({ kind }) => kind !== "name");
  const failures = bugs?.map(({ text, holders }) => (
    <li>
      {text} <small>({whoHas(holders)})</small>
    </li>
  ));
  return (
    <section class="card shared">
      <List title="Rare names in both" kind="names" items={names.map(item)} />
      <List title="Rare comments and messages" kind="remarks" items={remarks.map(item)} />
      <List title="Unusual bugs" kind="bugs" items={failures} />
    </section>
  );
}

function List({ title, kind, items }: { title: string; kind: string; items?: VNode[] }): VNode {
  return (
    <div>
      <h2>{title}</h2>
      {items?.length ? (
        <ul class={kind} tabIndex={0} aria-label={title}>
          {items}
        </ul>
      ) : (
        <p class="quiet">
          {items ? "None." : "Unknown: this folder has no record of grading both."}
        </p>
      )}
    </div>
  );
}
