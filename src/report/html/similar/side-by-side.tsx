// Two sources, with the lines that match shaded by how rare they are, and linked to each other.

import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import type { Evidence, Match, PairSide } from "../../../similar/record.js";
import { highlight } from "../submission/source.js";
import { classes } from "../widgets.js";

/** The lines to bring into view on each side. */
export interface Focus {
  lines: Match["lines"];
  /** The line that was clicked, which stays where it is. */
  clicked?: { side: number; line: number };
}

const SHADES = [
  { name: "rare", most: 2, label: "in these two, or their group, alone" },
  { name: "unusual", most: 5, label: "in 3 to 5 solutions" },
  { name: "common", most: Infinity, label: "in more" },
];

interface Props {
  ids: string[];
  evidence: Evidence;
  focus?: Focus;
  onFocus: (focus: Focus) => void;
}

export function SideBySide({ ids, evidence, focus, onFocus }: Props): VNode {
  const { matches, sides } = evidence;
  const section = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    if (focus && !focus.clicked) section.current!.scrollIntoView({ block: "nearest" });
  }, [focus]);

  const place = matches.findIndex(({ lines }) => lines === focus?.lines);
  const step = (label: string, to: number): VNode => (
    <button
      class="button"
      onClick={() => onFocus({ lines: matches.at(to % matches.length)!.lines })}
    >
      {label}
    </button>
  );
  /** A helper's line may be in several matches, and each click goes on to the next. */
  const follow = (side: number, line: number): void => {
    const holding = matches.filter(({ lines }) => lines[side]!.includes(line));
    const next = holding[(holding.indexOf(matches[place]!) + 1) % holding.length];
    if (next) onFocus({ lines: next.lines, clicked: { side, line } });
  };

  return (
    <section ref={section}>
      <div class="heading">
        <h2>The code</h2>
        {matches.length > 0 && (
          <div class="steps">
            <span role="status" class="quiet">
              {place === -1
                ? "Click a shaded line to see its match"
                : `Match ${place + 1} of ${matches.length}, in ${matches[place]!.operation}`}
            </span>
            {step("Previous match", Math.max(place, 0) - 1)}
            {step("Next match", place + 1)}
          </div>
        )}
      </div>
      <div class="sides">
        {sides.map((side, index) => (
          <Source id={ids[index]!} index={index} side={side} focus={focus} onLine={follow} />
        ))}
      </div>
      <ul class="legend">
        {SHADES.map(({ name, label }) => (
          <li>
            <span class={`swatch ${name}`} /> {label}
          </li>
        ))}
        <li>Comments, prints, bare declarations and code without effect are not compared.</li>
      </ul>
    </section>
  );
}

function Source(props: {
  id: string;
  index: number;
  side: PairSide;
  focus?: Focus;
  onLine: (side: number, line: number) => void;
}): VNode {
  const { id, index, side, focus, onLine } = props;
  const pane = useRef<HTMLDivElement>(null);
  const texts = useMemo(
    () => side.files.map(({ text }) => highlight(text.replace(/\n?$/, "\n"))),
    [side],
  );
  useLayoutEffect(() => {
    if (!focus || focus.clicked?.side === index) return;
    // The counterpart of a clicked line is about as far through its match.
    const { clicked, lines } = focus;
    const through = clicked
      ? lines[clicked.side]!.indexOf(clicked.line) / lines[clicked.side]!.length
      : 0;
    const chosen = pane.current!.querySelectorAll<HTMLElement>(".chosen");
    const target = chosen[Math.floor(through * chosen.length)];
    if (target) pane.current!.scrollTop = target.offsetTop - pane.current!.clientHeight / 3;
  }, [focus, index]);

  const chosen = new Set(focus?.lines[index]);
  return (
    <div class="side card">
      <h3>{id}</h3>
      <div class="pane" ref={pane} tabIndex={0} role="group" aria-label={`The code of ${id}`}>
        {side.files.map(({ path, firstLine }, file) => (
          <figure class="listing">
            <figcaption>
              <code>{path}</code>
            </figcaption>
            <pre>
              {texts[file]!.map((tokens, at) => {
                const line = firstLine + at;
                const shade = SHADES.find(({ most }) => (side.holders[line] ?? NaN) <= most);
                return (
                  <span
                    class={classes("line", shade?.name, chosen.has(line) && "chosen")}
                    data-line={at + 1}
                    onClick={shade && (() => onLine(index, line))}
                  >
                    {tokens}
                    {"\n"}
                  </span>
                );
              })}
            </pre>
          </figure>
        ))}
      </div>
    </div>
  );
}
