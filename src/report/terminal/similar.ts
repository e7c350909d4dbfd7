import { listSome, plural } from "../../common/words.js";
import type { Pair, Similarity } from "../../similar/record.js";
import { LOWEST_THRESHOLD } from "../../similar/threshold.js";
import { CAUTION, extentOf, formatScore, REASONS } from "../../similar/wording.js";
import { LANGUAGES } from "../language-names.js";
import { defuseLogCommands } from "../log-safety.js";
import { drawRows, type Screen, widest, wrap } from "./style.js";

/** Flagged pairs are listed up to the first figure, and the best others fill up to the second. */
const MOST_PAIRS = 40;
const FEWEST_PAIRS = 15;
const MOST_GROUPS = 20;

export function drawSimilarity(similarity: Similarity, screen: Screen): string {
  const { pairs } = similarity;
  const shown = pairs
    .filter(({ flagged }, place) => flagged || place < FEWEST_PAIRS)
    .slice(0, MOST_PAIRS);
  const parts = [
    shown.length > 0 && drawPairs(shown, screen),
    drawGroups(similarity, screen),
    summaryOf(similarity)
      .map((line) => wrap(line, screen))
      .join("\n"),
    shown.length > 0 && screen.paint.dim(wrap(CAUTION, screen)),
  ];
  return defuseLogCommands(`${parts.filter(Boolean).join("\n\n")}\n`);
}

function drawPairs(pairs: Pair[], screen: Screen): string {
  const { paint, width } = screen;
  const idWidth = (side: "a" | "b"): number =>
    Math.min(Math.max(4, widest(pairs.map((pair) => pair[side]))), Math.floor((width - 26) / 2));
  const widths = [5, 7, idWidth("a"), idWidth("b")];
  const used = widths.reduce((sum, each) => sum + each + 1, 0);
  const room = width - used;
  const rows = pairs.flatMap((pair) => {
    const [first, ...more] = wrap(whyOf(pair), { ...screen, width: room }).split("\n");
    const mark = pair.flagged ? paint.yellow("flagged") : "";
    return [
      [formatScore(pair.score), mark, pair.a, pair.b, first!],
      ...more.map((line) => ["", "", "", "", line]),
    ];
  });
  const heading = ["score", "", "pair", "", "likeness"].map((text) => paint.bold(text));
  return drawRows(
    [...widths, room].map((width) => ({ width })),
    [heading, ...rows],
  );
}

/** The reason for its flag, and where the two are alike. */
function whyOf(pair: Pair): string {
  const extent = pair.reason === "identical" ? "" : extentOf(pair);
  return [pair.reason && REASONS[pair.reason].label, extent].filter(Boolean).join(": ");
}

/** A group of two is a pair, and is listed already. */
function drawGroups({ groups }: Similarity, screen: Screen): string {
  const large = groups.filter((ids) => ids.length > 2);
  const lines = large
    .slice(0, MOST_GROUPS)
    .map((ids) => wrap(listSome(ids, 30), screen, `Group of ${ids.length}: `));
  if (large.length > MOST_GROUPS)
    lines.push(`And ${plural(large.length - MOST_GROUPS, "more group")}.`);
  return lines.join("\n");
}

function summaryOf({ pairs, groups, languages, submissions, notes }: Similarity): string[] {
  const flagged = pairs.filter((pair) => pair.flagged).length;
  const earlier = submissions.filter(({ against }) => against).length;
  const compared =
    plural(submissions.length - earlier, "submission") +
    (earlier ? `, and ${earlier} from --against` : "");
  const thresholds = languages.flatMap(({ language, threshold }) =>
    threshold === null ? [] : `${formatScore(threshold)} in ${LANGUAGES[language]}`,
  );
  return [
    `Compared ${compared}. ` +
      (flagged
        ? `Flagged ${plural(flagged, "pair")}, among ${groups.flat().length} of them.`
        : "No pair is flagged."),
    `A pair is flagged if it is identical, or near-identical with a score of ${formatScore(LOWEST_THRESHOLD)} or more.` +
      (thresholds.length > 0
        ? ` Any other is flagged if it stands out, from ${thresholds.join(" and ")}.`
        : "") +
      " Read the top pairs, flagged or not.",
    ...(flagged > MOST_PAIRS
      ? [`Only ${MOST_PAIRS} are listed here: --format json has them all.`]
      : []),
    ...notes,
  ];
}
