import { lineFinder } from "../../intake/code/blank.js";
import type { Submission } from "../../intake/submission.js";
import type { Limits, SourceLocation } from "../../results/record.js";
import { printableLine } from "../../common/printable.js";
import { isOn } from "../../common/short-cuts.js";
import { diskCopyLeftOut, outOfTime } from "../halts.js";
import {
  type InstrumentedFile,
  type InstrumentedProgram,
  instrumentFiles,
} from "../instrumented.js";
import { Disturbed, Recorder, untilUndisturbed } from "../recorder.js";
import type { Build, Halt, Program, Reply, Run, Script } from "../runtime.js";
import type { CaseTree, Screening } from "../screen.js";
import { finishesWithin, SCRIPT_MILLISECONDS, ScriptStuck } from "../watchdog.js";
import { compile, type CompiledModule } from "./compile.js";
import { startOptimising } from "./engine-module.js";
import { Instance } from "./instance.js";
import { Meter } from "./meter.js";
import { isDiskModule } from "./resolve.js";
import { Screen } from "./screen.js";
import { locate, sourceOf } from "./thrown.js";

export async function buildTypeScript(submission: Submission): Promise<Build> {
  const copies = [...submission.files.keys()].filter(isDiskModule);
  const warnings = copies.map((file) => diskCopyLeftOut(printableLine(file)));
  const compiled = await compile(submission);
  if (!Array.isArray(compiled)) return { problem: compiled, warnings };
  const program = new TypeScriptProgram(compiled);
  return { program, warnings, isolation: "wasm", sources: compiled.map(({ path }) => path) };
}

function unlessDisturbed(error: unknown): undefined {
  if (!(error instanceof Disturbed)) throw error;
}

function fileToInstrument(module: CompiledModule): InstrumentedFile {
  const { code: text, source } = module;
  const lineAt = lineFinder(text);
  const columnAt = (offset: number): number => offset - text.lastIndexOf("\n", offset) - 1;
  return {
    text,
    source,
    locate: (at) => sourceOf({ line: lineAt(at), column: columnAt(at) }, module),
  };
}

const MARGIN = 1.15;

/** A solution whose top level has run, and the way back to that moment. */
interface Loaded {
  instance: Instance;
  meter: Meter;
  halt?: Halt;
  restore?: () => void;
}

class TypeScriptProgram implements Program {
  private loaded?: Loaded;
  /** The widest of any run. A halt at loading holds for all runs, so a brief one must not cause it. */
  private loadLimits?: Limits;
  /** The watchdog's wall time for each unit of CPU time. It follows how busy the machine is. */
  private slack = MARGIN;
  private withTracepoints?: InstrumentedProgram;

  constructor(private readonly modules: CompiledModule[]) {}

  run(script: Script, limits: Limits): Promise<Run> {
    const loadLimits = (this.loadLimits =
      this.loadLimits && this.loadLimits.cpuSeconds > limits.cpuSeconds ? this.loadLimits : limits);
    return untilUndisturbed(12, async () => {
      const run = this.play(this.restored() ?? (await this.load(loadLimits)), script, limits);
      if (run.halt?.status !== "timeout" || !this.leaveUnoptimisedEngine()) return run;
      throw new Disturbed("The engine was not yet at its full speed.");
    });
  }

  async answerAll(batches: Buffer[], limits: Limits): Promise<Reply[]> {
    const replies: Reply[] = [];
    const loaded = this.restored() ?? (await this.load(limits).catch(unlessDisturbed));
    if (!loaded?.restore) {
      // Batches have a shorter time limit, so a halt while loading must be confirmed by `run`.
      this.loaded = undefined;
      return replies;
    }
    const { instance, restore } = loaded;
    const allowed = limits.cpuSeconds * 1000;
    let isSlow = false;
    // All batches share one watchdog, since starting one costs as much as a small testcase does.
    const finished = finishesWithin(4 * allowed, () => {
      for (const batch of batches) {
        const meter = new Meter(limits, loaded.meter);
        const answers = instance.answerAll(meter, batch);
        // Slow built-ins can outlast the limit unseen, and still end before the watchdog.
        const isStopped = meter.shouldStop();
        isSlow = meter.halt?.status === "timeout";
        if (!answers || isStopped) return;
        replies.push({ answers, prints: meter.prints, warnings: [...meter.warnings] });
        restore();
      }
    });
    instance.intact &&= finished;
    if (isSlow || !finished) this.leaveUnoptimisedEngine();
    return replies;
  }

  async screen(tree: CaseTree, limits: Limits): Promise<Screening> {
    this.leaveUnoptimisedEngine();
    return untilUndisturbed(12, async () => {
      const loaded = this.restored() ?? (await this.load(this.loadLimits ?? limits));
      if (loaded.halt) return { calls: 0, nominees: [], stopped: "halt" };
      // Nobody reads what is printed, so it has no limit.
      const meter = new Meter({ ...limits, outputKilobytes: Infinity });
      const screen = new Screen(tree, loaded.instance, meter);
      const halt = this.guard(loaded.instance, meter, () => screen.run());
      return screen.result(halt);
    });
  }

  locate(places: string[]): Promise<(SourceLocation | undefined)[]> {
    return Promise.resolve(places.map((place) => locate(place, this.modules)));
  }

  async instrumented(): Promise<InstrumentedProgram> {
    // The two take turns in one engine.
    await this.close();
    if (!this.withTracepoints) {
      const { texts, statements } = instrumentFiles(this.modules.map(fileToInstrument), "ts");
      const modules = this.modules.map((module, at) => ({ ...module, code: texts[at]! }));
      this.withTracepoints = { program: new TypeScriptProgram(modules), statements };
    }
    return this.withTracepoints;
  }

  close(): Promise<void> {
    if (isOn("engine-reuse")) this.loaded?.instance.keepForReuse();
    this.loaded = undefined;
    return Promise.resolve();
  }

  /** Makes the next run load the solution into an optimised engine. False if this engine is one already. */
  private leaveUnoptimisedEngine(): boolean {
    const wasUnoptimised = startOptimising();
    if (wasUnoptimised) this.loaded = undefined;
    return wasUnoptimised;
  }

  private play(loaded: Loaded, script: Script, limits: Limits): Run {
    const meter = new Meter(limits, loaded.meter);
    const recorder = new Recorder();
    const stopped = this.guard(
      loaded.instance,
      meter,
      () => recorder.play(script, (call) => loaded.halt ?? loaded.instance.answer(meter, call)),
      recorder,
    );
    const { record } = recorder;
    return {
      ...record,
      halt: record.halt ?? stopped,
      unanswered: loaded.halt ? undefined : record.unanswered,
      prints: meter.prints,
      warnings: [...meter.warnings],
    };
  }

  /** Going back to a snapshot is some fifty times quicker than loading the solution again. */
  private restored(): Loaded | undefined {
    const { loaded } = this;
    if (loaded?.halt) return loaded;
    if (!loaded?.restore || !loaded.instance.intact) return undefined;
    loaded.restore();
    return loaded;
  }

  private async load(limits: Limits): Promise<Loaded> {
    const instance = await Instance.start(this.modules, limits);
    const meter = new Meter(limits);
    let halt: Halt | undefined;
    halt = this.guard(instance, meter, () => (halt = instance.load(meter))) ?? halt;
    if (halt)
      halt = { ...halt, message: `${halt.message} while it was being loaded`, isAtLoad: true };
    const restore = halt || !isOn("snapshot") ? undefined : instance.engine.snapshot();
    return (this.loaded = { instance, meter, halt, restore });
  }

  /**
   * The engine checks the time only between instructions, so a loop of slow built-ins needs the
   * watchdog. That counts wall time; the verdict still rests on CPU time alone.
   */
  private guard(
    instance: Instance,
    meter: Meter,
    work: () => void,
    recorder?: Recorder,
  ): Halt | undefined {
    const allowed = meter.limits.cpuSeconds * 1000;
    if (finishesWithin(this.slack * allowed + 30, work)) return undefined;

    instance.intact = false;
    const idle = recorder?.idleMilliseconds ?? 0;
    const shortfall = Math.min(4, allowed / meter.guestMilliseconds, SCRIPT_MILLISECONDS / idle);
    this.slack = MARGIN * Math.max(1, this.slack * shortfall);
    if (meter.inGuest && meter.guestMilliseconds >= allowed) {
      return meter.halt ?? outOfTime(meter.limits);
    }
    if (idle >= SCRIPT_MILLISECONDS) throw new ScriptStuck(recorder!.record.steps);
    throw new Disturbed("The machine is too busy to time a testcase.");
  }
}
