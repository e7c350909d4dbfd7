// Who sent each submission, from the export's submission_metadata.yml.

import { parseDocument } from "yaml";
import { decodeLines, decodeText, detectEncoding } from "../../common/decode.js";
import { SetupError } from "../../common/errors.js";
import { printableLine } from "../../common/printable.js";
import type { FileNode } from "../../intake/tree.js";

type Submitter = Partial<Record<":name" | ":sid" | ":email", string>>;

export async function readSubmitters(
  file: FileNode,
  source: string,
): Promise<Map<string, Submitter[]>> {
  const damaged = (problem: string): SetupError =>
    new SetupError(`${printableLine(source)} ${problem}. Export the submissions again.`);
  const submitters = new Map<string, Submitter[]>();
  for (const [key, lines] of await submitterSections(file)) {
    // In the failsafe schema every value is text, so a roll number keeps its leading zeros.
    const document = parseDocument(lines.join("\n"), { schema: "failsafe" });
    if (document.errors.length > 0) throw damaged(`is damaged at ${key}`);
    const people: Submitter[] = [];
    for (let at = 0; document.hasIn([":submitters", at]); at++) {
      const field = (name: string): string | undefined => {
        const value = document.getIn([":submitters", at, name]);
        return typeof value === "string" && !/^(|~|null)$/.test(value) ? value : undefined;
      };
      people.push({ ":name": field(":name"), ":sid": field(":sid"), ":email": field(":email") });
    }
    if (people.length > 0) submitters.set(key, people);
  }
  if (submitters.size === 0) throw damaged("names no submitter");
  return submitters;
}

/** The file holds every attempt's whole output, so only the lines that matter are kept. */
async function submitterSections(file: FileNode): Promise<Map<string, string[]>> {
  const sections = new Map<string, string[]>();
  let lines: string[] = [];
  let keyIndent: string | undefined;
  let isWanted = false;
  for await (const line of linesOf(file)) {
    const [, submission] = /^(submission_\d+):/.exec(line) ?? [];
    const [, indent, key] = /^( +)(:\w+):/.exec(line) ?? [];
    if (submission) {
      sections.set(submission, (lines = []));
      [keyIndent, isWanted] = [undefined, false];
    } else if (key && indent === (keyIndent ??= indent)) isWanted = key === ":submitters";
    if (isWanted) lines.push(line);
  }
  return sections;
}

/** A line at a time, unless an editor saved the file in an encoding with wider line ends. */
async function* linesOf(file: FileNode): AsyncIterable<string> {
  let isWide: boolean | undefined;
  const pending: Buffer[] = [];
  for await (let chunk of file.stream()) {
    isWide ??= /^utf-(16|32)/.test(detectEncoding(chunk.subarray(0, 4)));
    for (let end; !isWide && (end = chunk.indexOf("\n")) >= 0; chunk = chunk.subarray(end + 1)) {
      yield decodeText(Buffer.concat([...pending.splice(0), chunk.subarray(0, end)])).trimEnd();
    }
    pending.push(chunk);
  }
  yield* decodeLines(Buffer.concat(pending)).split("\n");
}
