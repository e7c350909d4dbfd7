import type { ByteString } from "../../core/bytes.js";
import type { Limits, SourceLocation } from "../../results/record.js";
import { Disturbed, Recorder, untilUndisturbed } from "../recorder.js";
import type { Answer, Call, Fault, Program, Run, Script } from "../runtime.js";
import { cpuNow, finishesWithin, SCRIPT_MILLISECONDS, ScriptStuck } from "../watchdog.js";
import { encodeCall, sameCall } from "../wire.js";
import { faultOf, oneLine } from "./endings.js";
import { answerSize, BATCH_BYTES, decodeAnswers, decodeReport, type Report } from "./protocol.js";
import { Supervisor, type SupervisorOptions } from "./supervisor.js";

/** A run of one of the lab's C testcases, which shares its process and stdout with the solution. */
export interface MainRun extends Run {
  stdout: ByteString;
  image: Uint8Array;
  /** The operation that a fault cut short. */
  operation?: Call["op"];
}

/** The files that a program was built from and into. */
export interface Built {
  /** Turns an address in the solution into a line of its source. */
  locate(address: number): Promise<SourceLocation | undefined>;
  remove(): void;
}

type Played = Pick<Run, "steps" | "fault" | "unanswered"> & { report: Report };

/** Stands in for the real fault, which only the report at the end of a run can tell. */
const STOPPED: Fault = { status: "crashed", message: "stopped" };

class NotAsForecast extends Error {}

export class CProgram implements Program {
  private supervisor?: Supervisor;
  /** The watchdog's wall time, for a script's own loops. It grows when a run proves only slow. */
  private patience = SCRIPT_MILLISECONDS * 1.5;
  private trustsForecasts: boolean;

  constructor(
    private readonly options: SupervisorOptions & { plain?: boolean },
    readonly built: Built,
  ) {
    this.trustsForecasts = !options.plain;
  }

  /** Loads the solution and calls nothing. */
  async tryLoading(limits: Limits): Promise<Report> {
    const { report } = await this.attempt((supervisor) => {
      supervisor.ask("start-calls", limits);
      return { steps: [], report: finish(supervisor, limits) };
    });
    return report;
  }

  async run(script: Script, limits: Limits, forecast: readonly Call[] = []): Promise<Run> {
    const { report, ...record } = await this.attempt((supervisor) => {
      const size = forecast.reduce((total, call) => total + answerSize(call) + sizeOf(call), 0);
      const batch = this.trustsForecasts && forecast.length > 0 && size <= BATCH_BYTES;
      return (
        (batch && this.playBatch(supervisor, script, limits, forecast)) ||
        this.playCallByCall(supervisor, script, limits)
      );
    });
    const fault = record.fault === STOPPED ? await this.explain(report, limits) : record.fault;
    return { ...record, fault, prints: report.prints, warnings: report.warnings.map(oneLine) };
  }

  async runMain(testcase: string, limits: Limits): Promise<MainRun> {
    const { report } = await this.attempt((supervisor) => {
      supervisor.ask("start-main", limits, [Buffer.from(`${testcase}\0`)]);
      return { steps: [], report: finish(supervisor, limits) };
    });
    const { ending, claim, operation, prints, stdout, image } = report;
    // As in the lab, a testcase's own exit status does not matter.
    const finished = ending === "exited" && claim === "none" && !operation;
    const fault = finished ? undefined : await this.explain(report, limits);
    const warnings = report.warnings.map(oneLine);
    return { steps: [], fault, operation, prints, warnings, stdout, image };
  }

  async close(): Promise<void> {
    await this.stopSupervisor();
    this.built.remove();
  }

  private async stopSupervisor(): Promise<void> {
    const { supervisor } = this;
    this.supervisor = undefined;
    await supervisor?.stop();
  }

  private async explain(report: Report, limits: Limits): Promise<Fault> {
    const fault = faultOf(report, limits);
    return {
      ...fault,
      location: report.address ? await this.built.locate(report.address) : undefined,
    };
  }

  /** A signal from outside must cost nothing, so a process counts as killed only if it is twice. */
  private attempt(play: (supervisor: Supervisor) => Played): Promise<Played> {
    let earlierDeath: string | undefined;
    return untilUndisturbed(8, async () => {
      if (this.supervisor?.busy) await this.stopSupervisor();
      const played = play((this.supervisor ??= await Supervisor.start(this.options)));
      const { ending, code, prints } = played.report;
      if (ending === "not-confined") throw new Disturbed(`The sandbox failed: ${oneLine(prints)}`);
      const death = `${code} after ${played.steps.length} calls`;
      if (ending !== "killed" || death === earlierDeath) return played;
      earlierDeath = death;
      throw new Disturbed("The solution's process keeps being killed from outside.");
    });
  }

  private playCallByCall(supervisor: Supervisor, script: Script, limits: Limits): Played {
    supervisor.ask("start-calls", limits);
    const recorder = new Recorder();
    try {
      this.play(recorder, script, (call) => {
        const [reply] = supervisor.ask("more-calls", limits, [encodeCall(call)]);
        return decodeAnswers([call], reply!)[0] ?? STOPPED;
      });
    } catch (error) {
      if (!supervisor.busy) finish(supervisor, limits);
      throw error;
    }
    return { ...recorder.record, report: finish(supervisor, limits) };
  }

  /** Sends the forecast in one go. It counts only if the script then makes exactly those calls. */
  private playBatch(
    supervisor: Supervisor,
    script: Script,
    limits: Limits,
    forecast: readonly Call[],
  ): Played | undefined {
    const [reply] = supervisor.ask("start-calls", limits, forecast.map(encodeCall));
    const answers = decodeAnswers(forecast, reply!);
    const report = finish(supervisor, limits);
    const recorder = new Recorder();
    const { record } = recorder;
    try {
      this.play(recorder, script, (call) => {
        const index = record.steps.length;
        if (!forecast[index] || !sameCall(call, forecast[index])) throw new NotAsForecast();
        return answers[index] ?? STOPPED;
      });
      if (record.fault || record.steps.length === forecast.length) return { ...record, report };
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

function finish(supervisor: Supervisor, limits: Limits): Report {
  return decodeReport(supervisor.ask("finish", limits));
}

/** At least the size of the call's encoding. */
function sizeOf(call: Call): number {
  return "buffer" in call ? call.buffer.length : "name" in call ? 3 * call.name.length : 0;
}
