// The short comment that a student reads beside their grade in Moodle, which stores it as HTML.

import { shorten } from "../common/printable.js";
import { listSome } from "../common/words.js";
import type { SubmissionResult } from "../results/record.js";
import { forStudent } from "../results/redact.js";
import { didNotPass } from "../results/summary.js";

/** Where our part of a comment starts, so that a second run replaces it and keeps the teacher's. */
const OPENING = "Autograder:";
const OUR_PART = new RegExp(`(<br>)*${OPENING} [\\d.]+ of [\\d.]+ points.*$`, "s");

/** `earlier` is what the cell held. */
export function commentFor(submission: SubmissionResult, earlier: string): string {
  const ours = linesFor(forStudent(submission)).map(escapeHtml).join("<br>");
  // As an entity, a first `=` reads the same in Moodle and is no formula in a spreadsheet.
  const teachers = earlier
    .replace(OUR_PART, "")
    .trim()
    .replace(/^[=+@-]/, entity);
  return teachers ? `${teachers}<br><br>${ours}` : ours;
}

function linesFor({ score, maxScore, late, problem, tests, status }: SubmissionResult): string[] {
  const lines = [`${OPENING} ${score} of ${maxScore} points.`];
  if (late?.penalty) {
    lines.push(`That is ${late.rawScore}, less ${late.penalty} for being late.`);
  }
  const failed = tests.filter(didNotPass).map((test) => test.title);
  if (status !== "graded") {
    lines.push(status === "build-error" ? "It did not build:" : "Nothing could be graded:");
    lines.push(...shorten(problem?.message ?? "", 400).split("\n"));
  } else {
    lines.push(failed.length > 0 ? `Not passed: ${listSome(failed)}.` : "Every testcase passed.");
  }
  return lines;
}

/** A backslash too: Moodle's CSV reader takes one before a quote for an escape. */
function escapeHtml(text: string): string {
  const named: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
  return text.replace(/[&<>"\\]/g, (character) => named[character] ?? entity(character));
}

export function entity(character: string): string {
  return `&#${character.charCodeAt(0)};`;
}
