import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { listSome, plural } from "../../../common/words.js";
import { CAUTION, extentOf, formatScore, REASONS } from "../../../similar/wording.js";
import { Bar, Totals } from "../widgets.js";
import { Distribution } from "./distribution.js";
import { linkTo, type ShownPair, type Summary } from "./embedded.js";
import { Flag } from "./flag.js";
import { PairView } from "./pair.js";

const PAGE_SIZE = 25;

export function App({ summary }: { summary: Summary }): VNode {
  const [search, setSearch] = useState("");
  const [count, setCount] = useState(PAGE_SIZE);
  const open = useOpenPair(summary.pairs);
  if (open) return <PairView key={open.rank} summary={summary} pair={open} />;

  const wanted = search.trim().toLowerCase();
  const pairs = summary.pairs.filter(({ a, b }) => `${a}\n${b}`.toLowerCase().includes(wanted));
  const figures = {
    submissions: summary.submissions.length,
    "flagged pairs": summary.flagged,
    "in a flagged pair": summary.groups.flat().length,
  };
  return (
    <>
      <header class="masthead">
        <div>
          <p class="eyebrow">SimpleFS lab</p>
          <h1>Similar solutions</h1>
          <p class="quiet">For staff only. Nothing here changes a grade.</p>
        </div>
        <Totals totals={figures} />
      </header>
      {summary.notes.map((note) => (
        <p class="notice">{note}</p>
      ))}
      <div class="cards">
        {summary.languages.map(({ language }) => (
          <Distribution summary={summary} language={language} />
        ))}
        <section class="card reading">
          <h2>What a score means</h2>
          <p>
            It is how much of their rare code two solutions share, whatever their layout, names and
            order. Code that much of the class has counts for little, and the starter for nothing.
            Two identical solutions score about 0.8, and less if they are short or conventional.
          </p>
          <p>
            A pair is flagged for one of three reasons.
            {Object.values(REASONS).map(({ label, meaning }) => (
              <>
                {" "}
                <b>{label[0]!.toUpperCase() + label.slice(1)}:</b> {meaning}.
              </>
            ))}{" "}
            Read the top pairs, flagged or not.
          </p>
          <p>{CAUTION} A low score does not prove that the work is a student's own.</p>
        </section>
      </div>
      <Groups summary={summary} />
      <section>
        <div class="heading">
          <h2>The closest pairs</h2>
          <input
            type="search"
            aria-label="Search pairs"
            placeholder="Search by id"
            value={search}
            onInput={(event) => setSearch(event.currentTarget.value)}
          />
        </div>
        <ol class="pairs card">
          {pairs.slice(0, count).map((pair) => (
            <PairRow key={pair.rank} pair={pair} />
          ))}
          {pairs.length === 0 && <li class="quiet">No pair to show.</li>}
        </ol>
        <p class="footnote">
          {pairs.length > count && (
            <button class="button" onClick={() => setCount(Infinity)}>
              Show all {pairs.length}
            </button>
          )}{" "}
          This page has the code of {plural(summary.pairs.length, "pair")}. The scores of the others
          are in similar.json.
        </p>
      </section>
      {summary.skipped.length > 0 && (
        <details class="left-out">
          <summary>{plural(summary.skipped.length, "submission")} left out</summary>
          <ul>
            {summary.skipped.map(({ id, reason }) => (
              <li>
                <b>{id}</b>: {reason}.
              </li>
            ))}
          </ul>
        </details>
      )}
    </>
  );
}

/** The open pair is in the address, so that Back and bookmarks work. Back leads to its row. */
function useOpenPair(pairs: ShownPair[]): ShownPair | undefined {
  const [hash, setHash] = useState(location.hash);
  useLayoutEffect(() => {
    const update = (): void => setHash(location.hash);
    addEventListener("hashchange", update);
    return () => removeEventListener("hashchange", update);
  }, []);
  const open = pairs.find((pair) => linkTo(pair) === hash);
  const last = useRef<ShownPair>();
  useLayoutEffect(() => {
    const row = !open && last.current && `.pairs a[href="${linkTo(last.current)}"]`;
    if (row) document.querySelector<HTMLElement>(row)?.focus();
    last.current = open;
  }, [open]);
  return open;
}

function PairRow({ pair }: { pair: ShownPair }): VNode {
  const extent = extentOf(pair);
  return (
    <li>
      <a href={linkTo(pair)}>
        <span class="rank quiet">{pair.rank}</span>
        <span class="ids">
          <b>{pair.a}</b> and <b>{pair.b}</b> <Flag pair={pair} />
        </span>
        <span class="extent quiet">
          {extent && `alike ${pair.throughout ? "" : "in "}${extent}`}
        </span>
        <Bar value={pair.score} max={1} />
        <b class="score">{formatScore(pair.score)}</b>
      </a>
    </li>
  );
}

/** A group of two is only a pair. */
function Groups({ summary }: { summary: Summary }): VNode | null {
  const groups = summary.groups.filter((ids) => ids.length > 2);
  if (groups.length === 0) return null;
  return (
    <section>
      <h2>Groups that flagged pairs join</h2>
      <ul class="groups card">
        {groups.map((ids) => {
          const best = summary.pairs.find(({ a, flagged }) => flagged && ids.includes(a));
          return (
            <li>
              <b>Group of {ids.length}:</b> {listSome(ids, 100)}.{" "}
              {best && <a href={linkTo(best)}>Its closest pair</a>}
            </li>
          );
        })}
      </ul>
    </section>
  );
}
