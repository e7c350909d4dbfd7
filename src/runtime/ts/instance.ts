import { readFileSync } from "node:fs";
import { shippedPath } from "../../common/package.js";
import { isOn } from "../../common/short-cuts.js";
import { STATE_SIZE } from "../../core/machine-state.js";
import type { Limits } from "../../results/record.js";
import { AnswerWriter } from "../answers.js";
import { notExported, outOfMemory, outOfStack } from "../halts.js";
import type { Answer, Call, Halt } from "../runtime.js";
import { copyOf } from "../buffer-pool.js";
import {
  CALL_HEADER_SIZE,
  callSizeAt,
  copyCall,
  encodeCall,
  filledBuffer,
  FILLS_AT,
  MAX_CALL_BYTES,
} from "../wire.js";
import type { CompiledModule } from "./compile.js";
import { Meter } from "./meter.js";
import { type Engine, GuestThrew, startEngine, type Value } from "./quickjs.js";
import { haltFor, locate, scriptName } from "./thrown.js";

const NO_BYTES = new Uint8Array(0);
const guestBundles = new Map<string, string>();

function guestBundle(name: string): string {
  if (!guestBundles.has(name)) {
    guestBundles.set(name, readFileSync(shippedPath("dist", "guest", `${name}.js`), "utf8"));
  }
  return guestBundles.get(name)!;
}

/** Starting an engine is slow, so the last one is kept. Its memory is wiped before the next solution. */
let spare: Instance | undefined;

/** An engine, with one solution in it at a time. */
export class Instance {
  /** False once the engine was stopped from outside, or has trapped: it must then be dropped. */
  intact = true;
  private modules: CompiledModule[] = [];
  private readonly mailbox: number;
  private readonly perform: Value;
  private readonly describe: Value;
  private readonly restoreAsNew: () => void;
  private views?: { state: Int32Array; call: Buffer };

  /** Sets up the disk and the globals. None of the solution runs yet. */
  static async start(modules: CompiledModule[], limits: Limits): Promise<Instance> {
    const kept = spare?.megabytes === limits.memoryMegabytes ? spare : undefined;
    spare = undefined;
    const unlimited = new Meter({ ...limits, cpuSeconds: Infinity });
    const instance = kept?.renew(unlimited) ?? (await Instance.create(unlimited));
    instance.modules = modules;
    if (modules.some(({ code }) => /\bBuffer\b|require\("(node:)?(assert|buffer)/.test(code))) {
      instance.engine.evaluate(guestBundle("node-modules"), "grader");
    }
    return instance;
  }

  private static async create(meter: Meter): Promise<Instance> {
    const current = { meter };
    const { memoryMegabytes } = meter.limits;
    const engine = await startEngine(memoryMegabytes, {
      shouldStop: () => current.meter.shouldStop(),
      receive: (...texts) => current.meter.receive(...texts),
    });
    return new Instance(engine, memoryMegabytes, current);
  }

  private constructor(
    readonly engine: Engine,
    private readonly megabytes: number,
    private readonly current: { meter: Meter },
  ) {
    this.mailbox = engine.share("mailbox", STATE_SIZE + CALL_HEADER_SIZE + MAX_CALL_BYTES);
    engine.evaluate(guestBundle("main"), "grader");
    if (isOn("quick-disk")) engine.evaluate("grader.useQuickDisk()", "grader");
    this.perform = engine.evaluate("grader.perform", "grader");
    this.describe = engine.evaluate("grader.describe", "grader");
    this.restoreAsNew = engine.snapshot();
  }

  /** Leaves this engine to the next solution. The caller must not use it again. */
  keepForReuse(): void {
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    if (this.intact && !this.engine.hasGrown) spare = this;
  }

  /** Runs the top level of the solution's modules. */
  load(meter: Meter): Halt | undefined {
    const outcome = this.enter(meter, () => {
      this.modules.forEach(({ path, imports, code }, index) => {
        const heading = `grader.define(${JSON.stringify(path)}, ${JSON.stringify(imports)},`;
        const body = `function (exports, require, module) {\n${code.replace(/^#!/, "//")}\n}`;
        this.engine.evaluate(`${heading} ${body})`, scriptName(index));
      });
      this.engine.evaluate(`grader.start(${JSON.stringify(this.modules[0]!.path)})`, "grader");
      return 0;
    });
    return typeof outcome === "number" ? undefined : outcome;
  }

  answer(meter: Meter, call: Call): Answer | Halt {
    const { engine, mailbox } = this;
    engine.bytes.set(encodeCall(call), mailbox + STATE_SIZE);
    const result = this.enter(meter, () => engine.number(engine.call(this.perform)));
    if (typeof result !== "number") return this.withTrueCause(result, call);

    const filled = filledBuffer(call);
    return {
      // Adding 0 turns -0, which would print as such, into 0.
      result: result + 0,
      state: this.copyOut(mailbox, STATE_SIZE),
      buffer: filled && this.copyOut(mailbox + STATE_SIZE + CALL_HEADER_SIZE, filled.length),
      printed: meter.prints.length,
      log: call.logBytes ? meter.log : undefined,
    };
  }

  /** Undefined if the solution halts, or gives a result that the bytes cannot hold. */
  answerAll(meter: Meter, batch: Buffer): Buffer | undefined {
    const { engine } = this;
    const writer = new AnswerWriter();
    const results: number[] = [];
    const outcome = this.enter(meter, () => {
      let at = 0;
      for (let size; at < batch.length; at += size) {
        size = callSizeAt(batch, at);
        copyCall(batch, at, results, this.shared.call);
        const result = engine.number(engine.call(this.perform));
        if (result !== (result | 0) || this.limitReached(meter)) break;
        results.push(result);
        const { state, call } = this.shared;
        const fills = batch.readInt32LE(at + 4 * FILLS_AT);
        const buffer = fills ? call.subarray(CALL_HEADER_SIZE, size) : NO_BYTES;
        writer.add(result, state, meter.prints.length, buffer, meter.log);
      }
      return at;
    });
    return outcome === batch.length ? writer.written : undefined;
  }

  /** Makes an encoded call. What it returns are views, which the next call changes. */
  answerInPlace(meter: Meter, calls: Buffer, at: number, results: number[]): Answer | Halt {
    const { engine } = this;
    copyCall(calls, at, results, this.shared.call);
    const result = this.enter(meter, () => engine.number(engine.call(this.perform)));
    if (typeof result !== "number") return result;
    const fills = calls.readInt32LE(at + 4 * FILLS_AT);
    return {
      result,
      state: engine.bytes.subarray(this.mailbox, this.mailbox + STATE_SIZE),
      buffer: fills ? this.shared.call.subarray(CALL_HEADER_SIZE, callSizeAt(calls, at)) : NO_BYTES,
    };
  }

  private renew(meter: Meter): this {
    this.engine.wipe();
    this.restoreAsNew();
    this.current.meter = meter;
    return this;
  }

  /** The mailbox's two parts. When the memory grows, views of it become empty. */
  private get shared(): { state: Int32Array; call: Buffer } {
    if (this.views?.state.length) return this.views;
    const { buffer } = this.engine.bytes;
    return (this.views = {
      state: new Int32Array(buffer, this.mailbox, STATE_SIZE / 4),
      call: Buffer.from(buffer, this.mailbox + STATE_SIZE, CALL_HEADER_SIZE + MAX_CALL_BYTES),
    });
  }

  private withTrueCause(halt: Halt, { op }: Call): Halt {
    if (halt.cause !== "missing") return halt;
    const definition = new RegExp(`\\b(function|const|let|var) simplefs_${op}\\b`);
    return this.modules.some(({ code }) => definition.test(code)) ? notExported(op) : halt;
  }

  private copyOut(address: number, length: number): Uint8Array {
    return copyOf(this.engine.bytes.subarray(address, address + length));
  }

  private enter(meter: Meter, work: () => number): number | Halt {
    this.current.meter = meter;
    return meter.timeGuest(() => {
      try {
        const result = work();
        return this.limitReached(meter) ?? result;
      } catch (error) {
        return this.haltFrom(error, meter);
      }
    });
  }

  private limitReached(meter: Meter): Halt | undefined {
    return this.engine.exhausted ? outOfMemory(meter.limits) : meter.halt;
  }

  private haltFrom(error: unknown, meter: Meter): Halt {
    const limit = this.limitReached(meter);
    if (error instanceof GuestThrew) {
      const description = this.descriptionOf(error.thrown);
      const halt = limit ?? haltFor(description, meter.limits);
      // Where a limit strikes differs from run to run, but for time it shows which loop it was.
      if (limit?.status === "limit") return halt;
      const isHang = limit?.status === "timeout";
      return { ...halt, location: locate(description, this.modules, { isHang }) };
    }
    this.intact = false;
    if (error instanceof RangeError) return limit ?? outOfStack();
    if (!(error instanceof WebAssembly.RuntimeError)) throw error;
    return limit ?? { status: "crashed", message: "crashed the JavaScript engine" };
  }

  /** Describing a value may run the student's code, which may fail in turn. */
  private descriptionOf(thrown: Value): string {
    try {
      return this.engine.text(this.engine.call(this.describe, thrown));
    } catch (error) {
      this.intact &&= error instanceof GuestThrew;
      return "an error that cannot be shown";
    }
  }
}
