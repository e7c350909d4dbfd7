// GitHub Actions' workflow commands, which put a message on a line of the student's source.

import { existsSync, statSync } from "node:fs";
import { dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { shorten } from "../../common/printable.js";
import { isArchiveName } from "../../intake/names.js";
import { describeUnwritten, viewFailures } from "../../results/failure-view.js";
import type { Finding, SubmissionResult } from "../../results/record.js";
import { defuseLogCommands } from "../log-safety.js";
import { drawCause } from "../terminal/cause.js";
import { HEADINGS } from "../terminal/feedback.js";
import { PLAIN_SCREEN } from "./verdicts.js";

/** GitHub's limits for a step. */
const MOST_OF_A_KIND = 10;
const LONGEST_MESSAGE = 4096;

interface Annotation extends Finding {
  title: string;
}

/** `repository` is the folder that GitHub takes paths from. */
export function annotationsFor(result: SubmissionResult, repository: string): string[] {
  const warnings = [
    ...result.warnings.map((message) => ({ title: "Warning", message })),
    ...(result.sanitizer ?? []).map((finding) => ({ title: "Sanitizer", ...finding })),
  ];
  const commands = (kind: string, annotations: Annotation[]): string[] =>
    annotations.slice(0, MOST_OF_A_KIND).map(({ title, message, location }) => {
      const file = location && pathIn(repository, result.source, location.file);
      return command(kind, { ...(file && { file, line: location.line }), title }, message);
    });
  return [...commands("error", errorsOf(result)), ...commands("warning", warnings)];
}

function errorsOf(result: SubmissionResult): Annotation[] {
  if (result.status !== "graded") return [{ title: HEADINGS[result.status], ...result.problem! }];
  const { causes, unwritten, secret } = viewFailures(result);
  const bugs = [...causes, ...secret.failures.map((lead) => ({ lead }))].map((cause) => ({
    title: cause.lead.test.title,
    message: drawCause(cause, PLAIN_SCREEN),
    location: cause.lead.location ?? cause.lead.laterHalt?.location,
  }));
  if (!unwritten) return bugs;
  const { location } = unwritten.next.lead;
  return bugs.toSpliced(causes.length, 0, {
    title: "Not written yet",
    message: describeUnwritten(unwritten),
    location,
  });
}

/** Undefined for a file that is in an archive, or outside the repository. */
function pathIn(repository: string, source: string, file: string): string | undefined {
  if (!existsSync(source)) return undefined;
  const isFolder = statSync(source).isDirectory();
  if (!isFolder && isArchiveName(source)) return undefined;
  const path = resolve(isFolder ? source : dirname(source), file);
  const inside = relative(repository, path);
  const isOutside = inside.startsWith(`..${sep}`) || isAbsolute(inside);
  return isOutside || !existsSync(path) ? undefined : inside.replaceAll(sep, "/");
}

function command(kind: string, properties: object, message: string): string {
  const escape = (text: string, special: RegExp): string =>
    text.replace(special, (character) => encodeURIComponent(character));
  const list = Object.entries(properties).map(
    ([name, value]) => `${name}=${escape(defuseLogCommands(String(value)), /[%\r\n:,]/g)}`,
  );
  const text = shorten(defuseLogCommands(message), LONGEST_MESSAGE);
  return `::${kind} ${list.join(",")}::${escape(text, /[%\r\n]/g)}`;
}
