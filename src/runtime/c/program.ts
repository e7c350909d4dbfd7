import type { ByteString } from "../../core/bytes.js";
import { FORMATTED_STATE } from "../../core/machine-state.js";
import type { Limits, SourceLocation } from "../../results/record.js";
import { Disturbed, Recorder, untilUndisturbed } from "../recorder.js";
import type { Answer, Call, Fault, Forecast, Program, Run, Script } from "../runtime.js";
import { cpuNow, finishesWithin, SCRIPT_MILLISECONDS, ScriptStuck } from "../watchdog.js";
import { encodeCall } from "../wire.js";
import { type Batch, batchFor, wasSent } from "./batch.js";
import { faultOf, oneLine } from "./endings.js";
import { decodeAnswers, type Report } from "./protocol.js";
import { type Supervisor, supervisorFor, type SupervisorOptions } from "./supervisor.js";

/** A run of one of the lab's C testcases, which shares its process and stdout with the solution. */
export interface MainRun extends Run {
  stdout: ByteString;
  image: Uint8Array;
  /** The operation that a fault cut short. */
  operation?: Call["op"];
}

/** The files that a program was built from and into. */
export interface Built {
  /** Turns addresses in the solution into lines of its source. */
  locate(addresses: number[]): Promise<(SourceLocation | undefined)[]>;
  remove(): void;
}

type Played = Pick<Run, "steps" | "fault" | "unanswered"> & { report: Report };

/** Stands in for the real fault, which only the report at the end of a run can tell. */
const STOPPED: Fault = { status: "crashed", message: "stopped" };

class NotAsForecast extends Error {}

export class CProgram implements Program {
  /** The watchdog's wall time, for a script's own loops. It grows when a run proves only slow. */
  private patience = SCRIPT_MILLISECONDS * 1.5;
  private trustsForecasts: boolean;
  private supervisor?: Supervisor;
  private readonly path: Uint8Array;

  constructor(
    private readonly options: SupervisorOptions & { library: string; plain?: boolean },
    readonly built: Built,
  ) {
    this.trustsForecasts = !options.plain;
    this.path = Buffer.from(`${options.library}\0`);
  }

  /** Loads the solution and calls nothing. */
  async tryLoading(limits: Limits): Promise<Report> {
    const { report } = await this.attempt((supervisor) => ({
      steps: [],
      ...supervisor.runWhole("start-calls", limits, [this.path]),
    }));
    return report;
  }

  async run(script: Script, limits: Limits, forecast?: Forecast): Promise<Run> {
    const { report, ...record } = await this.attempt((supervisor) =>
      this.playScript(supervisor, script, limits, forecast),
    );
    const fault = record.fault === STOPPED ? await this.explain(report, limits) : record.fault;
    return { ...record, fault, ...sayings(report) };
  }

  runAtOnce(script: Script, limits: Limits, forecast: Forecast): Run | undefined {
    if (this.options.plain || !this.supervisor?.usable) return undefined;
    const { report, steps, fault } = this.playScript(this.supervisor, script, limits, forecast);
    return fault || report.ending !== "alive" ? undefined : { steps, ...sayings(report) };
  }

  async runMain(testcase: string, limits: Limits): Promise<MainRun> {
    const { report } = await this.attempt((supervisor) => ({
      steps: [],
      ...supervisor.runWhole("start-main", limits, [this.path, Buffer.from(`${testcase}\0`)]),
    }));
    const { ending, claim, operation, stdout, image } = report;
    // As in the lab, a testcase's own exit status does not matter.
    const finished = ending === "exited" && claim === "none" && !operation;
    const fault = finished ? undefined : await this.explain(report, limits);
    return { steps: [], fault, operation, stdout, image, ...sayings(report) };
  }

  locate(places: string[]): Promise<(SourceLocation | undefined)[]> {
    return this.built.locate(places.map((place) => parseInt(place, 16) || 0));
  }

  close(): Promise<void> {
    this.built.remove();
    return Promise.resolve();
  }

  private async explain(report: Report, limits: Limits): Promise<Fault> {
    const fault = faultOf(report, limits);
    return {
      ...fault,
      location: report.address ? (await this.built.locate([report.address]))[0] : undefined,
    };
  }

  /** A signal from outside must cost nothing, so a process counts as killed only if it is twice. */
  private attempt(play: (supervisor: Supervisor) => Played): Promise<Played> {
    let earlierDeath: string | undefined;
    return untilUndisturbed(8, async () => {
      const played = play((this.supervisor = await supervisorFor(this.options)));
      const { ending, code, prints } = played.report;
      if (ending === "not-confined") throw new Disturbed(`The sandbox failed: ${oneLine(prints)}`);
      const death = `${code} after ${played.steps.length} calls`;
      if (ending !== "killed" || death === earlierDeath) return played;
      earlierDeath = death;
      throw new Disturbed("The solution's process keeps being killed from outside.");
    });
  }

  private playScript(
    supervisor: Supervisor,
    script: Script,
    limits: Limits,
    forecast?: Forecast,
  ): Played {
    const batch = forecast && this.trustsForecasts ? batchFor(forecast()) : undefined;
    return (
      (batch && this.playBatch(supervisor, script, limits, batch)) ??
      this.playCallByCall(supervisor, script, limits)
    );
  }

  private playCallByCall(supervisor: Supervisor, script: Script, limits: Limits): Played {
    supervisor.ask("start-calls", limits, [this.path]);
    const recorder = new Recorder();
    this.play(recorder, script, (call) => {
      const reply = supervisor.ask("more-calls", limits, [encodeCall(call)]);
      const state = recorder.record.steps.at(-1)?.answer.state ?? FORMATTED_STATE;
      return decodeAnswers([call], reply, state)[0] ?? STOPPED;
    });
    return { ...recorder.record, report: supervisor.finish(limits) };
  }

  /** Sends the calls in one go. It counts only if the script then makes exactly those calls. */
  private playBatch(
    supervisor: Supervisor,
    script: Script,
    limits: Limits,
    batch: Batch,
  ): Played | undefined {
    const { reply, report } = supervisor.runWhole("start-calls", limits, [this.path, batch.bytes]);
    const answers = decodeAnswers(batch.calls, reply, FORMATTED_STATE);
    const recorder = new Recorder();
    const { record } = recorder;
    try {
      this.play(recorder, script, (call) => {
        const index = record.steps.length;
        if (!wasSent(batch, answers, index, call)) throw new NotAsForecast();
        return answers[index] ?? STOPPED;
      });
      if (record.fault || record.steps.length === batch.calls.length) return { ...record, report };
    } catch (error) {
      if (!(error instanceof NotAsForecast)) throw error;
    }
    // A wasted batch is cheap, unless it hung.
    if (report.ending === "timed-out") this.trustsForecasts = false;
    return undefined;
  }

  private play(recorder: Recorder, script: Script, answer: (call: Call) => Answer | Fault): void {
    const cpuAtStart = cpuNow();
    if (finishesWithin(this.patience, () => recorder.play(script, answer))) return;
    if (cpuNow() - cpuAtStart >= SCRIPT_MILLISECONDS) throw new ScriptStuck();
    this.patience *= 4;
    throw new Disturbed("The machine is too busy to time a testcase.");
  }
}

function sayings({ prints, warnings }: Report): Pick<Run, "prints" | "warnings"> {
  return { prints, warnings: warnings.map(oneLine) };
}
