import type { ByteString } from "../../core/bytes.js";
import { FORMATTED_STATE } from "../../core/machine-state.js";
import type { Limits, SourceLocation } from "../../results/record.js";
import { AnswerReader } from "../answers.js";
import type { InstrumentedProgram } from "../instrumented.js";
import { Disturbed, Recorder, untilUndisturbed } from "../recorder.js";
import type { Answer, Call, Halt, Program, Reply, Run, Script } from "../runtime.js";
import { type CaseTree, decodeScreening, encodeTree, type Screening } from "../screen.js";
import { finishesWithin, SCRIPT_MILLISECONDS, ScriptStuck } from "../watchdog.js";
import { encodeCall } from "../wire.js";
import { haltOf, oneLine } from "./endings.js";
import { decodeReplies, encodeBatches, type Report } from "./protocol.js";
import { type Supervisor, supervisorFor, type SupervisorOptions } from "./supervisor.js";

/** A run of one of the lab's C testcases, which shares its process and stdout with the solution. */
export interface MainRun extends Run {
  stdout: ByteString;
  image: Uint8Array;
  /** The operation that a halt cut short. */
  operation?: Call["op"];
}

/** The files that a program was built from and into. */
export interface Built {
  /** Turns addresses in the solution into lines of its source. */
  locate(addresses: number[]): Promise<(SourceLocation | undefined)[]>;
  /** Builds it again, with its statements instrumented. */
  instrument(): Promise<InstrumentedProgram | undefined>;
  remove(): void;
}

type Played = Pick<Run, "steps" | "halt" | "unanswered"> & { report: Report };

/** A placeholder for the real halt, which only the report at the end of a run can tell. */
const STOPPED: Halt = { status: "crashed", message: "stopped" };

export class CProgram implements Program {
  /** The watchdog's wall time, for a script's own loops. It grows when a run proves only slow. */
  private patience = SCRIPT_MILLISECONDS * 1.5;
  private readonly path: Uint8Array;
  private withTracepoints?: Promise<InstrumentedProgram | undefined>;

  constructor(
    private readonly options: SupervisorOptions & { sharedObject: string },
    readonly built: Built,
  ) {
    this.path = Buffer.from(`${options.sharedObject}\0`);
  }

  /** Loads the solution and calls nothing. */
  async tryLoading(limits: Limits): Promise<Report> {
    const { report } = await this.attempt((supervisor) => ({
      steps: [],
      ...supervisor.runWhole("start-calls", limits, [this.path]),
    }));
    return report;
  }

  async run(script: Script, limits: Limits): Promise<Run> {
    const { report, ...record } = await this.attempt((supervisor) =>
      this.play(supervisor, script, limits),
    );
    const halt = record.halt === STOPPED ? await this.explain(report, limits) : record.halt;
    return { ...record, halt, ...printsAndWarnings(report) };
  }

  async answerAll(batches: Buffer[], limits: Limits): Promise<Reply[]> {
    const payload = [this.path, ...encodeBatches(batches)];
    const { reply } = await untilUndisturbed(8, async () =>
      (await supervisorFor(this.options)).runWhole("start-batches", limits, payload),
    );
    return decodeReplies(reply)
      .slice(0, batches.length)
      .map((each) => ({ ...each, ...printsAndWarnings(each) }));
  }

  async screen(tree: CaseTree, limits: Limits): Promise<Screening> {
    if (process.platform !== "linux") return { calls: 0, nominees: [], stopped: "unsupported" };
    const payload = [this.path, ...encodeTree(tree)];
    const { reply, report } = await untilUndisturbed(8, async () =>
      (await supervisorFor(this.options)).runWhole("start-screen", limits, payload),
    );
    return decodeScreening(reply, report.ending === "timed-out");
  }

  async runMain(testcase: string, limits: Limits): Promise<MainRun> {
    const { report } = await this.attempt((supervisor) => ({
      steps: [],
      ...supervisor.runWhole("start-main", limits, [this.path, Buffer.from(`${testcase}\0`)]),
    }));
    const { ending, claim, operation, stdout, image } = report;
    // As in the lab, a testcase's own exit status does not matter.
    const finished = ending === "exited" && claim === "none" && !operation;
    const halt = finished ? undefined : await this.explain(report, limits);
    return { steps: [], halt, operation, stdout, image, ...printsAndWarnings(report) };
  }

  locate(places: string[]): Promise<(SourceLocation | undefined)[]> {
    return this.built.locate(places.map((place) => parseInt(place, 16) || 0));
  }

  instrumented(): Promise<InstrumentedProgram | undefined> {
    return (this.withTracepoints ??= this.built.instrument());
  }

  close(): Promise<void> {
    this.built.remove();
    return Promise.resolve();
  }

  private async explain(report: Report, limits: Limits): Promise<Halt> {
    const halt = haltOf(report, limits);
    return {
      ...halt,
      location: report.address ? (await this.built.locate([report.address]))[0] : undefined,
    };
  }

  /** A signal from outside must cost nothing, so a process counts as killed only if it is twice. */
  private attempt(play: (supervisor: Supervisor) => Played): Promise<Played> {
    let earlierDeath: string | undefined;
    return untilUndisturbed(8, async () => {
      const played = play(await supervisorFor(this.options));
      const { ending, code, prints } = played.report;
      if (ending === "not-confined") throw new Disturbed(`The sandbox failed: ${oneLine(prints)}`);
      const death = `${code} after ${played.steps.length} calls`;
      if (ending !== "killed" || death === earlierDeath) return played;
      earlierDeath = death;
      throw new Disturbed("The solution's process keeps being killed from outside.");
    });
  }

  private play(supervisor: Supervisor, script: Script, limits: Limits): Played {
    supervisor.ask("start-calls", limits, [this.path]);
    const recorder = new Recorder();
    const answer = (call: Call): Answer | Halt => {
      const reply = supervisor.ask("more-calls", limits, [encodeCall(call)]);
      const state = recorder.record.steps.at(-1)?.answer.state ?? FORMATTED_STATE;
      return new AnswerReader(reply, state).next(call) ?? STOPPED;
    };
    if (finishesWithin(this.patience, () => recorder.play(script, answer))) {
      return { ...recorder.record, report: supervisor.finish(limits) };
    }
    if (recorder.idleMilliseconds >= SCRIPT_MILLISECONDS)
      throw new ScriptStuck(recorder.record.steps);
    this.patience *= 4;
    throw new Disturbed("The machine is too busy to time a testcase.");
  }
}

function printsAndWarnings({
  prints,
  warnings,
}: Pick<Run, "prints" | "warnings">): Pick<Run, "prints" | "warnings"> {
  return { prints, warnings: warnings.map(oneLine) };
}
