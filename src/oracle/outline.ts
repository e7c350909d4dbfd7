// What a solution's text says of each operation: where it is, and whether it can work at all.

import { printableLine } from "../common/printable.js";
import { functionName } from "../core/signatures.js";
import { functionsIn } from "../intake/code/functions.js";
import { mistypedHandleArray } from "../intake/code/handle-array.js";
import { definitionsIn } from "../intake/stubs.js";
import type { Submission } from "../intake/submission.js";
import type { SourceLocation } from "../results/record.js";
import type { Call } from "../runtime/runtime.js";
import type { BuildFacts, CompilerWarning } from "../runtime/runtime.js";

/** A place where a C function can end without a result, and the compiler's warning of it. */
export interface OpenEnd extends CompilerWarning {
  name: string;
}

export function outlineOf(
  { main, files }: Submission,
  { sources, compilerWarnings = [] }: BuildFacts,
): Outline {
  return new Outline(
    new Map([main, ...sources].map((path) => [path, files.get(path) ?? ""])),
    compilerWarnings.filter(({ isMissingReturn }) => isMissingReturn),
  );
}

export class Outline {
  private definitions?: Map<string, { location: SourceLocation; isStub: boolean }>;
  private mistyped?: SourceLocation[];

  /** `files` are those that were built, the main one first. */
  constructor(
    readonly files: Map<string, string>,
    private readonly missingReturns: CompilerWarning[],
  ) {}

  /** Where file_handle_array is declared with the wrong type, if `call` uses a handle. */
  mistypedHandlesFor(call: Call): SourceLocation | undefined {
    if (!("handle" in call) && call.op !== "open") return undefined;
    const files = [...this.files].filter(([path]) => /\.[ch]$/i.test(path));
    const texts = files.map(([, text]) => text);
    this.mistyped ??= files.flatMap(([path, text]) => {
      const line = mistypedHandleArray(text, texts);
      return line ? { file: printableLine(path), line } : [];
    });
    return this.mistyped[0];
  }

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
    const ends = this.missingReturns.flatMap((warning) => {
      const { file, line } = warning.location;
      const name = functionsIn(this.files.get(file) ?? "").findLast(
        (each) => each.firstLine <= line && line <= each.lastLine,
      )?.name;
      return name ? [{ ...warning, name }] : [];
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
