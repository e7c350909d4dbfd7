// What a solution's text says of each operation: where it is, and whether it can work at all.

import { printableLine } from "../common/printable.js";
import { functionName } from "../core/signatures.js";
import { functionsIn } from "../intake/code/functions.js";
import { definitionsIn } from "../intake/stubs.js";
import type { Submission } from "../intake/submission.js";
import type { SourceLocation } from "../results/record.js";

/** A place where a C function can end without a result. */
export interface OpenEnd {
  name: string;
  location: SourceLocation;
}

const NO_RETURN = /^(.+):(\d+): the compiler warns: .*non-void/;

export function outlineOf(
  { main, files }: Submission,
  { sources, warnings }: { sources: string[]; warnings: string[] },
): Outline {
  return new Outline(
    new Map([main, ...sources].map((path) => [path, files.get(path) ?? ""])),
    warnings,
  );
}

export class Outline {
  private definitions?: Map<string, { location: SourceLocation; isStub: boolean }>;

  /** `files` are those that were built, the main one first, and `warnings` are the build's. */
  constructor(
    readonly files: Map<string, string>,
    readonly warnings: string[],
  ) {}

  definitionOf(op: string): { location: SourceLocation; isStub: boolean } | undefined {
    this.definitions ??= new Map(
      [...this.files].toReversed().flatMap(([path, text]) =>
        definitionsIn(text).map(({ name, line, isStub }) => {
          return [name, { location: { file: printableLine(path), line }, isStub }] as const;
        }),
      ),
    );
    return this.definitions.get(functionName(op));
  }

  /** In the operation itself, or else in a helper whose result it uses. */
  openEndOf(op: string): OpenEnd | undefined {
    const ends = this.warnings.flatMap((warning) => {
      const [, file, line] = NO_RETURN.exec(warning) ?? [];
      const name = functionsIn(this.files.get(file!) ?? "").findLast(
        (each) => each.firstLine <= Number(line) && Number(line) <= each.lastLine,
      )?.name;
      return name ? [{ name, location: { file: file!, line: Number(line) } }] : [];
    });
    if (ends.length === 0) return undefined;
    const own = functionName(op);
    const body = [...this.files.values()]
      .flatMap(functionsIn)
      .find(({ name }) => name === own)?.body;
    const isUsed = ({ name }: OpenEnd): boolean =>
      new RegExp(`(?:[=(,!<>&|?]|return)\\s*${name}\\s*\\(`).test(body ?? "");
    return ends.find(({ name }) => name === own) ?? ends.find(isUsed);
  }
}
