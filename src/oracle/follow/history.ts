// A followed call's log, read into what ran, on whose behalf, and what each statement changed.

import type { PlacedStatement } from "../../runtime/instrumented.js";
import type { DiskFunction, LogEntry } from "../../runtime/trace.js";

/** One run of one statement. */
export interface Execution {
  statement: PlacedStatement;
  /** Its place in `History.executions`. */
  index: number;
  frame: Frame;
  outcome?: boolean;
  /** What ran after it in its function. */
  next?: Execution;
  /** The calls that it made to the solution's own functions. */
  callees: Frame[];
}

/** One call of one of the solution's functions. */
export interface Frame {
  caller?: Execution;
  executions: Execution[];
}

/** What happened at one moment. `time` is the same for a disk call and the bytes that it changed. */
interface Event {
  time: number;
  /** Absent without tracepoints, and for what a new frame finds on the stack. */
  by?: Execution;
}

export interface Store extends Event {
  address: number;
  bytes: Uint8Array;
}

export interface LoggedCall extends Event {
  name: DiskFunction;
  number: number;
  /** The address of the caller's copy. */
  address: number;
  place: string;
}

export interface Range {
  address: number;
  length: number;
}

export class History {
  readonly executions: Execution[] = [];
  readonly stores: Store[] = [];
  readonly diskCalls: LoggedCall[] = [];
  /** The innermost statement under way, if the call crashed. */
  crashedAt?: Execution;
  /** True if the call was stopped, since its log was long enough. */
  isGivenUp = false;
  /** The latest execution in each function that is under way, the operation's first. */
  private readonly stack: Execution[] = [];

  constructor(
    log: LogEntry[],
    readonly statements: PlacedStatement[],
  ) {
    let changed: { address: number; bytes: Uint8Array }[] = [];
    const settle = (time: number, by?: Execution): void => {
      for (const { address, bytes } of changed) this.stores.push({ address, bytes, time, by });
      changed = [];
    };
    log.forEach((entry, time) => {
      if (entry.kind === "m") changed.push(entry);
      else if (entry.kind === "g") this.isGivenUp = true;
      else if (entry.kind === "x")
        this.crashedAt = this.stack.findLast((each) => each.statement.kind !== "end");
      else if (entry.kind === "c") {
        const by = this.callerOf(`simplefs_${entry.name}`);
        this.diskCalls.push({ ...entry, time, by });
        settle(time, by);
      } else {
        const statement = statements[entry.statement];
        if (statement) settle(time, this.tracepoint(entry.kind, statement));
      }
    });
    settle(log.length, this.last);
  }

  /** The statement at which the operation ended. */
  get last(): Execution | undefined {
    return this.stack[0];
  }

  /** The changes to any byte of `range`, in order. */
  storesTo({ address, length }: Range): Store[] {
    return this.stores.filter(
      (store) => store.address < address + length && address < store.address + store.bytes.length,
    );
  }

  /** Gives the execution that was under way in that function until this tracepoint. */
  private tracepoint(
    kind: "s" | "d" | "t" | "f",
    statement: PlacedStatement,
  ): Execution | undefined {
    const { stack } = this;
    const depth = stack.findLastIndex((each) => each.statement.owner === statement.owner);
    // A function that has returned, and is now called again, gets a new frame.
    const isNew = depth === -1 || (depth > 0 && hasLeft(stack[depth]!));
    if (depth !== -1) stack.length = isNew ? depth : depth + 1;
    while (isNew && stack.length > 1 && !mayCall(stack.at(-1)!, statement.owner.name)) stack.pop();
    const before = isNew ? undefined : stack.at(-1);
    if (kind === "s") {
      const frame = before ? stack.pop()!.frame : { caller: stack.at(-1), executions: [] };
      if (!before) frame.caller?.callees.push(frame);
      const execution = { statement, index: this.executions.length, frame, callees: [] };
      if (before) before.next = execution;
      for (const list of [stack, this.executions, frame.executions]) list.push(execution);
    }
    if (before && (kind === "t" || kind === "f")) before.outcome = kind === "t";
    return before;
  }

  private callerOf(name: string): Execution | undefined {
    const { stack } = this;
    return stack.findLast((each) => mayCall(each, name)) ?? this.last;
  }
}

function hasLeft({ statement: { kind } }: Execution): boolean {
  return kind === "return" || kind === "end";
}

/** Nothing reports the end of a `return`, so its text must tell whether it is still under way. */
function mayCall(execution: Execution, name: string): boolean {
  if (!hasLeft(execution)) return true;
  const { code } = execution.statement;
  return name ? code.split(/[^\w$]/).includes(name) : /=>|\bfunction\b/.test(code);
}
