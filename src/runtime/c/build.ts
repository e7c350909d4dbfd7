import { join, posix } from "node:path";
import { SetupError } from "../../common/errors.js";
import { printableLine } from "../../common/printable.js";
import { type Operation, STANDARD_OPERATIONS } from "../../core/signatures.js";
import { lineFinder } from "../../intake/code/blank.js";
import { type OwnDiskHeader, ownDiskHeader } from "../../intake/code/disk-header.js";
import { singleFile } from "../../intake/single-file.js";
import type { Submission } from "../../intake/submission.js";
import type { Finding, Limits } from "../../results/record.js";
import { BUILD_TOO_COSTLY } from "../halts.js";
import {
  type InstrumentedFile,
  type InstrumentedProgram,
  instrumentFiles,
} from "../instrumented.js";
import { forgivingPastes } from "../pasted.js";
import { Disturbed, untilUndisturbed } from "../recorder.js";
import { type Build, type CompilerWarning, KEPT_PRINT_BYTES } from "../runtime.js";
import { BuildFolder, type LinkOptions } from "./build-folder.js";
import * as diagnostics from "./diagnostics.js";
import { findHelpers } from "./helpers.js";
import { blamingDiskHeader } from "./own-header.js";
import { type Built, CProgram } from "./program.js";
import { ISOLATION_NAMES, type Report } from "./protocol.js";
import { prepareSources, type Sources, warnAboutHabits, withIncludes } from "./sources.js";
import type { Toolchain } from "./toolchain.js";
import type { ToolResult } from "./tools.js";

export interface CBuildOptions {
  toolchain: Toolchain;
  limits: Limits;
  /** The operations that the lab asks for. */
  operations?: readonly Operation[];
  /** Builds with AddressSanitizer and UBSan, whose reports arrive among the prints. */
  sanitize?: boolean;
  /** Fills the stack and heap that the solution has not set with a pattern, and not with zeros. */
  patterned?: boolean;
}

/** The same byte as gcc's own pattern. As a size or a block number it is far out of range. */
const SETS_PATTERN = `extern char simplefs_grader_unset;
__attribute__((constructor)) static void simplefs_grader_pattern(void) { simplefs_grader_unset = -2; }
`;

const SHARED_OBJECT = "solution.so";
const INSTRUMENTED_OBJECT = "instrumented.so";
const MOST_MISSING_HEADERS = 5;
const HEADER_NAME = /^[\w+-]{1,50}(\/[\w+-]{1,50})?(\.h\w{0,2})?$/;

/** A solution that cannot fail to build, unless the grader itself is broken. */
const CANARY = singleFile(
  "c",
  "canary.c",
  '#include "simplefs-ops.h"\nvoid simplefs_close(int handle) {}\n',
);

export async function buildC(
  submission: Submission,
  options: CBuildOptions,
): Promise<Build<CProgram>> {
  const build = await forgivingPastes(submission, (cleaned) => withEitherHeader(cleaned, options));
  if ("problem" in build) await requireWorkingToolchain(options);
  return build;
}

/** With our simplefs-disk.h alone if that is enough, and else with what the student added to theirs. */
async function withEitherHeader(
  submission: Submission,
  options: CBuildOptions,
): Promise<Build<CProgram>> {
  const attempt = (header?: OwnDiskHeader): Promise<[Build<CProgram>, isWhole: boolean]> =>
    untilUndisturbed(3, async () => {
      const build = new CBuild(submission, options, header);
      return [await build.run(), !build.lostHelper];
    });
  const [first, isWhole] = await attempt();
  const isFinal = "program" in first ? isWhole : first.problem.message === BUILD_TOO_COSTLY;
  const header = isFinal ? undefined : ownDiskHeader(submission);
  if (!header) return first;

  let build = first;
  if (header.hasAdditions) {
    if ("program" in first) await first.program.close();
    [build] = await attempt(header);
    if ("problem" in build && "program" in first) [build] = await attempt();
  }
  return "program" in build
    ? build
    : { ...build, problem: blamingDiskHeader(build.problem, header) };
}

/** A full disk or a broken compiler fails every build, and must not be read as a student's error. */
export async function requireWorkingToolchain(options: CBuildOptions): Promise<void> {
  const canary = await new CBuild(CANARY, options).run();
  if ("program" in canary) return canary.program.close();
  const { compiler, scratch } = options.toolchain;
  throw new SetupError(
    `${compiler.path} cannot build even a correct solution. Check that ${scratch} has room, or ` +
      `name another compiler in CC, or try --no-sandbox. It said: ${canary.problem.message}`,
  );
}

function usePattern(folder: BuildFolder): void {
  folder.write("pattern.h", SETS_PATTERN);
  folder.flags.push("-include", "../pattern.h");
  // An older compiler sets no variable, and leaves each with what the harness put on the stack.
  if (folder.toolchain.flags.includes("-ftrivial-auto-var-init=zero")) {
    folder.flags.push("-ftrivial-auto-var-init=pattern");
  }
}

class CBuild {
  /** A file with a missing function in it did not compile. */
  lostHelper = false;
  private readonly sources: Sources;
  private readonly folder: BuildFolder;
  private readonly program: CProgram;
  private readonly warnings: string[];
  private compilerWarnings: CompilerWarning[] = [];
  private linked: string[];
  private withLibc = false;

  constructor(
    private readonly submission: Submission,
    private readonly options: CBuildOptions,
    header?: OwnDiskHeader,
  ) {
    const { toolchain } = options;
    this.sources = prepareSources(submission, header);
    this.warnings = this.sources.warnings;
    this.linked = [this.sources.main];
    const folder = (this.folder = new BuildFolder(toolchain, this.sources.files));
    if (options.patterned) usePattern(folder);
    this.program = this.programOf(SHARED_OBJECT, {
      locate: (addresses) => folder.locate(SHARED_OBJECT, addresses),
      instrument: () => this.instrument(),
      remove: () => folder.remove(),
    });
  }

  async run(): Promise<Build<CProgram>> {
    const { program, warnings } = this;
    const problem = await this.makeSharedObject().catch(async (error: unknown) => {
      await program.close();
      throw error;
    });
    if (problem) {
      await program.close();
      return { problem, warnings };
    }
    warnings.push(
      ...this.folder.warningsFor(this.sources.main),
      ...warnAboutHabits(this.sources, this.linked),
    );
    const isolation = ISOLATION_NAMES[this.options.toolchain.isolation]!;
    const sources = withIncludes(this.linked, this.sources.includes);
    return { program, warnings, isolation, sources, compilerWarnings: this.compilerWarnings };
  }

  private programOf(output: string, built: Built): CProgram {
    const { toolchain, sanitize } = this.options;
    const options = {
      harness: sanitize ? toolchain.sanitizingHarness! : toolchain.harness,
      isolation: toolchain.isolation,
      scratch: toolchain.scratch,
      sharedObject: join(this.folder.path, output),
      keptPrintBytes: sanitize ? 1 << 18 : KEPT_PRINT_BYTES,
    };
    return new CProgram(options, built);
  }

  /** The instrumented text takes the place of the student's, which no later step compiles. */
  private async instrument(): Promise<InstrumentedProgram | undefined> {
    const { folder, sources, linked, withLibc } = this;
    const paths = withIncludes(linked, sources.includes);
    const files = paths.map((path): InstrumentedFile => {
      const text = sources.files.get(path)!;
      const [file, lineAt] = [printableLine(path), lineFinder(text)];
      return { text, source: text, locate: (offset) => ({ file, line: lineAt(offset) }) };
    });
    const { texts, statements } = instrumentFiles(files, "c");
    paths.forEach((path, at) => folder.write(join("src", path), texts[at]!));
    if ((await folder.link(linked, INSTRUMENTED_OBJECT, { withLibc, withLines: false })).failed)
      return undefined;
    const program = this.programOf(INSTRUMENTED_OBJECT, {
      locate: () => Promise.resolve([]),
      instrument: () => Promise.resolve(undefined),
      // It lies in the graded program's folder, and goes with that.
      remove: () => undefined,
    });
    return { program, statements };
  }

  private async makeSharedObject(): Promise<Finding | undefined> {
    const { folder, sources } = this;
    const { operations = STANDARD_OPERATIONS } = this.options;
    let first = await this.link({ warn: true });
    this.compilerWarnings = diagnostics.warningsIn(first.stderr, sources);
    this.warnings.push(...this.compilerWarnings.map(({ message }) => message));
    // Warnings would crowd the errors out.
    if (
      first.failed &&
      first.stderr.includes("warning:") &&
      !diagnostics.reachedLimit(first.stderr)
    ) {
      first = await this.link();
    }
    if (first.failed && !(await this.forgiveMissingHeaders(first.stderr))) {
      return diagnostics.describeErrors(first.stderr, folder);
    }
    let loaded = await this.load();
    const isWhole = operations.every((op) => loaded.defined.includes(op));
    if (loaded.claim !== "not-loaded" && isWhole) return undefined;

    // A name is missing. It may be in a helper, or in the part of the C library that is linked in.
    const helpers = await findHelpers(folder, sources, SHARED_OBJECT, operations);
    this.lostHelper = helpers.errors !== undefined;
    if (loaded.claim === "not-loaded" || helpers.files.length > 0) {
      this.linked.push(...helpers.files);
      this.withLibc = true;
      const { failed, stderr } = await this.link({ withLibc: true });
      if (failed) return diagnostics.describeErrors(stderr, folder);
      loaded = await this.load();
    }
    if (loaded.claim !== "not-loaded") return undefined;
    return helpers.errors
      ? diagnostics.describeErrors(helpers.errors, folder)
      : diagnostics.describeLoadFailure(loaded.message, sources, this.linked);
  }

  /** Tries again with each header that is not there left empty, and then with ours put first. */
  private async forgiveMissingHeaders(firstErrors: string): Promise<boolean> {
    const { folder } = this;
    const warnings: string[] = [];
    const isLink = (name: string): boolean =>
      this.submission.links.some((link) => posix.basename(link) === posix.basename(name));
    let result: ToolResult = { failed: true, stdout: "", stderr: firstErrors };

    while (result.failed && warnings.length < MOST_MISSING_HEADERS) {
      const header = diagnostics.missingHeader(result.stderr);
      if (!header) break;
      if (!HEADER_NAME.test(header) || isLink(header)) return false;
      folder.write(join("missing", header), "");
      folder.flags.push("-idirafter", "../missing");
      warnings.push(
        `${header} is included, but was not submitted. The solution builds without it.`,
      );
      result = await this.link();
    }
    if (result.failed && !diagnostics.reachedLimit(result.stderr)) {
      folder.flags.push("-include", this.sources.diskHeader);
      const main = printableLine(this.sources.main);
      warnings.push(`${main} needs simplefs-disk.h, but does not include it first. It was added.`);
      result = await this.link();
    }
    if (!result.failed) this.warnings.push(...warnings);
    return !result.failed;
  }

  private async link(how: LinkOptions = {}): Promise<ToolResult> {
    const { sanitize } = this.options;
    const result = await this.folder.link(this.linked, SHARED_OBJECT, { ...how, sanitize });
    if (result.failed && diagnostics.wasKilled(result.stderr)) {
      throw new Disturbed("The compiler keeps being killed from outside.");
    }
    return result;
  }

  private load(): Promise<Report> {
    return this.program.tryLoading(this.options.limits);
  }
}
