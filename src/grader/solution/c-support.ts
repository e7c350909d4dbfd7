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
    const { stopHarnessProcesses } = await import("../../runtime/c/harness-process.js");
    await stopHarnessProcesses(scratch.path);
    scratch.remove();
  }

  private async prepareToolchain(): Promise<Toolchain> {
    const { makeRunnableScratch, prepareToolchain } = await import("../../runtime/c/toolchain.js");
    this.scratch = makeRunnableScratch();
    const { sandbox, sanitize, exploreSeed } = this.settings;
    const toolchain = await prepareToolchain(this.scratch.path, {
      sandbox,
      sanitize: sanitize || (exploreSeed !== undefined && "if-possible"),
    });
    if (this.settings.sandbox !== "off" || !toolchain.isolation) return toolchain;
    // --no-sandbox is also the cure for a compiler that cannot work under what is left of it.
    const { requireWorkingToolchain } = await import("../../runtime/c/build.js");
    return requireWorkingToolchain({ toolchain, limits: this.settings.limits }).then(
      () => toolchain,
      () => ({ ...toolchain, isolation: 0 }),
    );
  }

  private async prepare(): Promise<CSupport> {
    const { suite, settings } = this;
    const toolchain = await this.prepareToolchain();
    const { buildTestcases } = await import("../../runtime/c/testcases.js");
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
