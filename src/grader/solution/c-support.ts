import type { Scratch } from "../../common/scratch.js";
import type { CompiledTestcases } from "../../runtime/c/testcases.js";
import type { Toolchain } from "../../runtime/c/toolchain.js";
import type { Settings } from "../settings.js";
import type { Suite } from "../suite/suite.js";

/** What grading C needs, made once for a whole class. Plain data. */
export interface CSupport {
  toolchain: Toolchain;
  testcases: CompiledTestcases;
}

/** Prepares C when the first C submission turns up, so that TypeScript needs no compiler. */
export class LazyCSupport {
  private support?: Promise<CSupport>;
  private scratch?: Scratch;

  constructor(
    private readonly settings: Settings,
    private readonly suite?: Suite,
  ) {}

  get(): Promise<CSupport> {
    return (this.support ??= this.prepare());
  }

  /** The compiler's version, if it was used. */
  async compiler(): Promise<string | undefined> {
    return (await this.support?.catch(() => undefined))?.toolchain.version;
  }

  /** Ends its processes and removes its files. A later `get` starts afresh. */
  async close(): Promise<void> {
    const { scratch } = this;
    this.support = this.scratch = undefined;
    if (!scratch) return;
    const { stopResidents } = await import("../../runtime/c/resident.js");
    await stopResidents(scratch.path);
    scratch.remove();
  }

  private async prepare(): Promise<CSupport> {
    const { suite, settings } = this;
    const [{ makeRunnableScratch, prepareToolchain }, { buildTestcases }] = await Promise.all([
      import("../../runtime/c/toolchain.js"),
      import("../../runtime/c/testcases.js"),
    ]);
    this.scratch = makeRunnableScratch();
    const toolchain = await prepareToolchain(this.scratch.path, settings);
    const files = (suite?.testcases ?? [])
      .filter((each) => each.language === "c")
      .map((each) => each.file);
    const options = { toolchain, limits: settings.limits };
    return {
      toolchain,
      testcases: await buildTestcases(files, suite?.cFiles ?? new Map<string, string>(), options),
    };
  }
}
