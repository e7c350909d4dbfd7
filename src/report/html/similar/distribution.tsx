import type { VNode } from "preact";
import { plural } from "../../../common/words.js";
import type { Language } from "../../../results/record.js";
import { formatScore } from "../../../similar/wording.js";
import { LANGUAGES } from "../../language-names.js";
import type { Summary } from "./embedded.js";

const BANDS = 25;
/** In pixels: the room for labels above the columns, and the line that they stand on. */
const TOP = 36;
const BASE = 130;

/** Each submission's best score, with the place of one pair's `score` among them. */
export function Distribution(props: {
  summary: Summary;
  language: Language;
  score?: number;
}): VNode {
  const { summary, language, score } = props;
  const { threshold } = summary.languages.find((each) => each.language === language)!;
  const scores = summary.submissions
    .filter((each) => each.language === language && !each.against)
    .map(({ closest }) => closest);
  const counts = new Array<number>(BANDS).fill(0);
  for (const each of scores) counts[Math.min(BANDS - 1, Math.floor(each * BANDS))]!++;
  const tallest = Math.max(...counts);
  const lower = scores.filter((each) => each < (score ?? threshold ?? 0)).length;
  const place = `${lower} of ${plural(scores.length, "submission")} have no score as high as`;
  const caption =
    score !== undefined
      ? `${place} this pair's.`
      : threshold !== null
        ? `${place} ${formatScore(threshold)}. An identical or near-identical pair can be flagged below it.`
        : "";

  return (
    <section class="card">
      <h2>Each submission's highest score, in {LANGUAGES[language]}</h2>
      <svg class="distribution" role="img" aria-label={`A histogram of the scores. ${caption}`}>
        {counts.map((count, band) => {
          const height = Math.max(2, (count / tallest) * (BASE - TOP));
          return (
            count > 0 && (
              <rect
                x={percent(band / BANDS)}
                width={percent(0.88 / BANDS)}
                y={BASE - height}
                height={height}
              >
                <title>{plural(count, "submission")}</title>
              </rect>
            )
          );
        })}
        <line class="axis" x1="0" x2="100%" y1={BASE} y2={BASE} />
        {[0, 0.25, 0.5, 0.75, 1].map((tick) => (
          <text
            x={percent(tick)}
            y={BASE + 16}
            text-anchor={tick === 0 ? "start" : tick === 1 ? "end" : "middle"}
          >
            {tick}
          </text>
        ))}
        {threshold !== null && (
          <Marker
            class="threshold"
            at={threshold}
            top={18}
            label="stands out from"
            isLeft={score === undefined || score > threshold || threshold > 0.55}
          />
        )}
        {score !== undefined && (
          <Marker class="here" at={score} top={2} label="this pair" isLeft={score > 0.55} />
        )}
      </svg>
      <p class="footnote">{caption}</p>
    </section>
  );
}

function Marker(props: {
  class: string;
  at: number;
  top: number;
  label: string;
  isLeft: boolean;
}): VNode {
  const { at, top, label, isLeft } = props;
  return (
    <g class={props.class}>
      <line x1={percent(at)} x2={percent(at)} y1={top} y2={BASE} />
      <text
        x={percent(at)}
        dx={isLeft ? -5 : 5}
        y={top + 10}
        text-anchor={isLeft ? "end" : "start"}
      >
        {label} {formatScore(at)}
      </text>
    </g>
  );
}

const percent = (part: number): string => `${(part * 100).toFixed(2)}%`;
