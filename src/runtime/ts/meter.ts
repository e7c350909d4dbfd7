import { type ByteString, encodeUtf8 } from "../../core/bytes.js";
import { printableLine, shorten } from "../../common/printable.js";
import type { Limits } from "../../results/record.js";
import { calledExit, missingOperation, outOfTime, tooMuchOutput } from "../halts.js";
import { type Halt, KEPT_PRINT_BYTES } from "../runtime.js";
import { cpuNow } from "../watchdog.js";
import { LOG_BYTES } from "../wire.js";
import type { Notice } from "./guest/host.js";
import type { Host } from "./quickjs.js";

const MOST_WARNINGS = 10;

/** What one run has used and said, held against its limits. */
export class Meter implements Host {
  prints: ByteString;
  readonly warnings: Set<string>;
  /** A reason to stop the guest that it did not throw itself. */
  halt?: Halt;
  /** What the followed call did. */
  log = "";
  private printed: number;
  private readonly cpuAtStart = cpuNow();
  private guestTime = 0;
  private enteredAt?: number;

  /** A run carries on from what was said while the solution was loaded. */
  constructor(
    readonly limits: Limits,
    loading?: Meter,
  ) {
    this.prints = loading?.prints ?? "";
    this.printed = loading?.printed ?? 0;
    this.warnings = new Set(loading?.warnings);
  }

  get inGuest(): boolean {
    return this.enteredAt !== undefined;
  }

  /** Time in the guest's code, in milliseconds: never more than the CPU time, on a busy machine. */
  get guestMilliseconds(): number {
    return Math.min(this.guestWallTime, this.cpuTime);
  }

  timeGuest<T>(work: () => T): T {
    this.enteredAt = performance.now();
    try {
      return work();
    } finally {
      this.guestTime = this.guestWallTime;
      this.enteredAt = undefined;
    }
  }

  shouldStop(): boolean {
    const allowed = this.limits.cpuSeconds * 1000;
    // Wall time first, because asking for the CPU time is a system call.
    const overTime = this.guestWallTime >= allowed && this.cpuTime >= allowed;
    if (overTime) this.halt ??= outOfTime(this.limits);
    return this.halt !== undefined;
  }

  receive(notice?: string, text = "", size = ""): void {
    const phrase = (): string => shorten(printableLine(text), 200);
    switch (notice as Notice) {
      case "print":
        this.printed += Math.max(text.length, Number(size) || 0);
        if (this.prints.length < KEPT_PRINT_BYTES) {
          this.prints = (this.prints + encodeUtf8(text)).slice(0, KEPT_PRINT_BYTES);
        }
        if (this.printed > this.limits.outputKilobytes * 1024) {
          this.halt ??= tooMuchOutput(this.limits);
        }
        break;
      case "warn":
        if (this.warnings.size < MOST_WARNINGS) this.warnings.add(phrase());
        break;
      case "log":
        if (this.log.length < LOG_BYTES) this.log += text;
        break;
      case "exit":
        this.halt ??= calledExit(phrase());
        break;
      case "missing":
        this.halt ??= missingOperation(phrase());
        break;
    }
  }

  private get cpuTime(): number {
    return cpuNow() - this.cpuAtStart;
  }

  private get guestWallTime(): number {
    return this.guestTime + (this.enteredAt === undefined ? 0 : performance.now() - this.enteredAt);
  }
}
