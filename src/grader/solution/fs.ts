import { type ByteString, encodeUtf8 } from "../../core/bytes.js";
import { dumpDisk } from "../../core/dump.js";
import { inspectDisk } from "../../core/inspect.js";
import { FORMATTED_STATE, handleAt, imageOf } from "../../core/machine-state.js";
import {
  type Field,
  FIELD_TYPES,
  fieldsOf,
  type Operation,
  OPERATIONS,
  returnsValue,
} from "../../core/signatures.js";
import { describeState } from "../../core/state.js";
import type { Answer, Call } from "../../runtime/runtime.js";
import { allocate } from "../../runtime/buffer-pool.js";
import { MAX_CALL_BYTES } from "../../runtime/wire.js";
import { type Lab, settingsOf } from "../../oracle/lab.js";
import type { Fs } from "../suite/testcase-api.js";

/** The `fs` of one testcase run. The dump and the state come from our copy of the disk. */
export function createFs(
  perform: (call: Call) => Answer,
  print: (text: ByteString) => void,
  lab: Lab,
): Fs {
  let state = FORMATTED_STATE;
  let isSetUp = false;
  const send = (call: Call): Answer => {
    const answer = perform(isSetUp ? { ...call, isSetUp } : call);
    state = answer.state;
    return answer;
  };

  const plain =
    (op: Operation) =>
    (...values: unknown[]): number | undefined => {
      if (!lab.operations.includes(op)) {
        throw new TypeError(`this lab has no ${op}. Give the testcase's meta lab: { ${op}: true }`);
      }
      const call: Record<string, unknown> = { op };
      fieldsOf(op).forEach((field, at) => (call[field] = checked(field, values[at])));
      const { result } = send(call as Call);
      return returnsValue({ op }) ? result : undefined;
    };

  return {
    ...(Object.fromEntries(OPERATIONS.map((op) => [op, plain(op)])) as unknown as Fs),
    lab: settingsOf(lab.names),
    formatDisk: () => void send({ op: "formatDisk" }),
    read(handle, buf, nbytes) {
      const { result, buffer } = send(transfer("read", handle, buf, nbytes));
      buf.set(buffer!.subarray(0, buf.length));
      return result;
    },
    write(handle, data, nbytes) {
      const bytes = typeof data === "string" ? Buffer.from(data) : data;
      return send(transfer("write", handle, bytes, nbytes)).result;
    },
    setUp(prepare) {
      const was = isSetUp;
      isSetUp = true;
      try {
        return prepare();
      } finally {
        isSetUp = was;
      }
    },
    dump: () => print(dumpDisk(imageOf(state))),
    state: () => print(describeState(imageOf(state), lab.layout)),
    inodeOf: (name) =>
      inspectDisk(imageOf(state)).files.find((file) => file.name === encodeUtf8(name))?.number ??
      -1,
    handle: (handle) => handleAt(state, handle),
  };
}

function transfer(op: "read" | "write", handle: number, bytes: Uint8Array, count?: number): Call {
  if (!(bytes instanceof Uint8Array) || bytes.length > MAX_CALL_BYTES) {
    throw new TypeError(`fs.${op} needs a Uint8Array of at most ${MAX_CALL_BYTES} bytes`);
  }
  const nbytes = asInt(count ?? bytes.length);
  // Never shorter than `nbytes`, so that both languages see the same call.
  const buffer = allocate(Math.max(bytes.length, Math.min(nbytes, MAX_CALL_BYTES)));
  buffer.set(bytes);
  return { op, handle: asHandle(handle), buffer, nbytes };
}

function checked(field: Field, value: unknown): string | number {
  if (FIELD_TYPES[field] === "name") return asName(value as string);
  return field === "handle" ? asHandle(value as number) : asInt(value as number);
}

function asName(name: string): string {
  if (typeof name === "string" && name.length <= MAX_CALL_BYTES / 4) return name;
  throw new TypeError(`a file name must be a string of at most ${MAX_CALL_BYTES / 4} characters`);
}

/** A handle is whatever the solution's `open` returned, so a bad one is not the testcase's fault. */
function asHandle(handle: number): number {
  if (typeof handle !== "number") throw new TypeError(`${String(handle)} is not a handle`);
  return handle === (handle | 0) ? handle : -1;
}

function asInt(value: number): number {
  if (value !== (value | 0)) throw new TypeError(`${String(value)} is not a 32-bit integer`);
  return value | 0;
}
