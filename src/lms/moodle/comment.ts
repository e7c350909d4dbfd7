// The short comment that a student reads beside their grade. Moodle stores it as HTML, and exports
// it as text with no line breaks, in one cell with whatever a teacher wrote above or below.

import { shorten } from "../../common/printable.js";
import { listSome } from "../../common/words.js";
import type { ScoreStep } from "../../results/record-scoring.js";
import type { SubmissionResult } from "../../results/record.js";
import { forStudent } from "../../results/redact.js";
import { commentsOf } from "../../results/steps.js";
import { didNotPass, roundPoints } from "../../results/summary.js";
import type { RowChange } from "../sheet.js";

/** With the grade first if the site has another scale: "Autograder: 19 of 25 (76 of 100 points)." */
export const OPENING = /Autograder: (?:[\d.]+ of [\d.]+ \()?([\d.]+) of ([\d.]+) points\)?\./;
const PROBLEM = "It did not build:|Nothing could be graded:";
/** Shows where a compiler's message ends, since a teacher may write below it. */
const CLOSING = "(End of the grader's message.)";
const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** The share of full marks that our part of a comment states. */
export function statedShare(cell: string): number | undefined {
  const [, score, maxScore] = OPENING.exec(cell) ?? [];
  return score === undefined ? undefined : Number(score) / Number(maxScore);
}

/** The comment to upload, with the teacher's words in their place. */
export function commentFor(change: RowChange, maximum: number): string {
  const { grade, comment = "", result } = change;
  if (!result) return toHtml(toText(comment));
  const { score, maxScore } = result.submission;
  const points = `${score} of ${maxScore} points`;
  const opening = maximum === maxScore ? points : `${grade} of ${maximum} (${points})`;
  const ours = [`Autograder: ${opening}.`, ...linesFor(forStudent(result.submission))].join("\n");
  const [above, below] = teachersWords(change);
  return toHtml([above, ours, below].filter(Boolean).join("\n\n"));
}

/** Whether our part of the comment already says all that it should. */
export function isCurrent({ comment = "", result }: RowChange): boolean {
  const squeeze = (text: string): string => text.replace(/\s/g, "");
  const submission = forStudent(result!.submission);
  const [opening = "", score, maxScore] = OPENING.exec(comment) ?? [];
  return (
    Number(score) === submission.score &&
    Number(maxScore) === submission.maxScore &&
    squeeze(comment).includes(squeeze(opening + linesFor(submission).join("")))
  );
}

export function hasTeachersWords(change: RowChange): boolean {
  return teachersWords(change).some(Boolean);
}

/** An export has no markup, so a cell with ours is from a sheet that we wrote. */
export function hasOurMarkup(cell: string): boolean {
  return new RegExp(`${OPENING.source}<br>`).test(cell);
}

/** What stands above our part of the comment, and what below. */
function teachersWords({ comment = "", result }: RowChange): [string, string] {
  const text = toText(comment);
  const opening = OPENING.exec(text);
  if (!opening) return [text.trim(), ""];
  const known = result ? [result.submission, ...result.earlier] : [];
  const below = withoutOurLines(text.slice(opening.index + opening[0].length), known);
  return [text.slice(0, opening.index).trim(), below.trim()];
}

/** Our part of the comment, after its opening. */
function linesFor(submission: SubmissionResult): string[] {
  const { steps = [], repair, tests, status } = submission;
  const lines: string[] = [];
  const changes = steps.slice(1).flatMap((step, at) => describe(step, steps[at]!.score) ?? []);
  if (changes.length > 0) lines.push(`That is ${steps[0]!.score}, ${changes.join(", ")}.`);
  if (repair) lines.push("A repaired copy was graded.");
  for (const comment of commentsOf(submission)) lines.push(`From the staff: ${comment}`);
  if (status !== "graded") {
    const heading = status === "build-error" ? "It did not build:" : "Nothing could be graded:";
    return [...lines, heading, messageOf(submission), CLOSING];
  }
  const failed = tests.filter(didNotPass).map((test) => test.title);
  return [
    ...lines,
    failed.length > 0 ? `Not passed: ${listSome(failed)}.` : "Every testcase passed.",
  ];
}

function describe({ kind, score, percent }: ScoreStep, before: number): string | undefined {
  const change = `${score < before ? "less" : "plus"} ${roundPoints(Math.abs(score - before))}`;
  if (kind === "set") return `set to ${score} by the staff`;
  if (score === before) return undefined;
  if (kind === "late") return `${change} for being late`;
  if (kind === "mark") return `${change} marked by hand`;
  if (kind === "bounds") return `kept to ${score}`;
  return `${change} ${kind === "percentOff" ? `(${percent}% off) ` : ""}from the staff`;
}

function messageOf({ problem }: SubmissionResult): string {
  return shorten(problem?.message ?? "", 400);
}

/** Takes out each line that `linesFor` can write. `known` results tell where free text ends. */
function withoutOurLines(text: string, known: SubmissionResult[]): string {
  const titles = known.flatMap(({ tests }) => tests.map((test) => test.title));
  const messages = known.map(messageOf).sort((a, b) => b.length - a.length);
  const title = String.raw`${anyOf(titles.filter((each) => each.includes(".")))}(?=\s*[,.]| and \d)`;
  const verdict = String.raw`Every testcase passed\.|Not passed: (?:${title}|[^.]|\.(?=[a-z\d]))*\.?`;
  // A message of the first release has no closing. A new line in an export is three spaces.
  const message = String.raw`[^]*?${anyOf([CLOSING])}|\s*${anyOf(messages)}|[^]*?(?= {3}|\n\n)|\n[^]*`;
  const lines = [
    String.raw`That is [\d.]+, (?:less|plus|set to|kept to) (?:[^.]|\.(?=\d))*\.`,
    String.raw`A repaired copy was graded\.`,
    `From the staff: [^]*?(?=Every testcase passed|Not passed: |${PROBLEM})`,
    `${verdict}|(?:${PROBLEM})(?:${message})`,
  ];
  return lines
    .reduce((rest, line) => rest.replace(new RegExp(line), ""), text)
    .replace(new RegExp(`^\\s*(?=${PROBLEM})`), "Of an earlier submission: ");
}

/** A pattern for any of `texts`, however their white space was changed. */
function anyOf(texts: string[]): string {
  const escape = (text: string): string => text.trim().replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const patterns = [...new Set(texts)].filter((text) => text.trim()).map(escape);
  return `(?:${patterns.join("|").replace(/\s+/g, "\\s*") || "(?!)"})`;
}

/** A cell is text as Moodle exports it, or HTML if it is from a sheet that we wrote. */
export function toText(cell: string): string {
  const entities = /&(?:amp|lt|gt|quot|#(\d\d));/g;
  if (!hasOurMarkup(cell) && /[&<>]/.test(cell.replace(entities, "").replaceAll("<br><br>", "")))
    return cell;
  return cell
    .replaceAll("<br>", "\n")
    .replace(entities, (found, code?: string) =>
      code
        ? String.fromCharCode(Number(code))
        : Object.keys(ENTITIES).find((key) => ENTITIES[key] === found)!,
    );
}

/**
 * Moodle's CSV reader takes a backslash before a quote for an escape. As an entity, a first `=`
 * reads the same in Moodle and is no formula in a spreadsheet.
 */
export function toHtml(text: string): string {
  return text
    .replace(/[&<>"\\]|(?<=^\s*)[=+@-]/g, (character) => ENTITIES[character] ?? entity(character))
    .replaceAll("\n", "<br>");
}

export function entity(character: string): string {
  return `&#${character.charCodeAt(0)};`;
}
