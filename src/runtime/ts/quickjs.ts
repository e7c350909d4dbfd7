// One QuickJS engine in a WebAssembly instance of its own. It has no files, network, processes or
// environment, because the instance imports none. It is never freed piece by piece: it is put back
// to a snapshot, or dropped whole.

import type * as Ffi from "@jitl/quickjs-ffi-types";
import loadEngine from "@jitl/quickjs-wasmfile-release-sync/emscripten-module";
import { QuickJSFFI } from "@jitl/quickjs-wasmfile-release-sync/ffi";
import { engineModule } from "./engine-module.js";

export type Value = Ffi.JSValuePointer | Ffi.JSValueConstPointer;

export interface Host {
  /** Asked every few thousand instructions. True stops the guest in a way it cannot catch. */
  shouldStop(): boolean;
  /** The guest's only way out: its global function `host`. */
  receive(...texts: string[]): void;
}

export class GuestThrew extends Error {
  constructor(readonly thrown: Value) {
    super("The guest threw.");
  }
}

const PAGE = 65_536;
/** What this build of the engine starts with. */
const INITIAL_BYTES = 16 * 2 ** 20;
/** In this build of the engine, whose version is pinned, it lies between static data and the heap. */
const STACK_BYTES = 5 * 2 ** 20;
/** Low enough that the engine notices deep recursion before Node's own stack runs out. */
const GUEST_STACK_BYTES = 256 * 1024;

export async function startEngine(megabytes: number, host: Host): Promise<Engine> {
  const module = engineModule();
  // Its maximum is the limit that holds: the engine's own misses typed arrays.
  const memory = new WebAssembly.Memory({
    initial: INITIAL_BYTES / PAGE,
    maximum: Math.ceil((INITIAL_BYTES + megabytes * 2 ** 20) / PAGE),
  });
  const load = loadEngine as unknown as Ffi.EmscriptenModuleLoader<Ffi.QuickJSEmscriptenModule>;
  const emscripten = await load({
    wasmMemory: memory,
    instantiateWasm(imports, done) {
      const instance = new WebAssembly.Instance(module, imports);
      done(instance);
      return instance.exports;
    },
    // The engine's last words, if it aborts, are not for the grader's own output.
    ...{ print: () => undefined, printErr: () => undefined },
  });
  return new Engine(emscripten, memory, host);
}

export class Engine {
  /** True once the guest has asked for memory that was not there, even if it caught the error. */
  exhausted = false;
  private readonly ffi: QuickJSFFI;
  private readonly context: Ffi.JSContextPointer;
  private readonly heapStart: number;
  private readonly argumentSlot: number;

  constructor(
    private readonly emscripten: Ffi.QuickJSEmscriptenModule,
    private readonly memory: WebAssembly.Memory,
    host: Host,
  ) {
    const ffi = (this.ffi = new QuickJSFFI(emscripten));
    this.heapStart = this.argumentSlot = emscripten._malloc(4);
    const runtime = ffi.QTS_NewRuntime();
    ffi.QTS_RuntimeSetMaxStackSize(runtime, GUEST_STACK_BYTES);
    ffi.QTS_RuntimeEnableInterruptHandler(runtime);
    this.context = ffi.QTS_NewContext(runtime, 0 as Ffi.IntrinsicsFlags);
    this.watchGrowth();

    const callbacks: Partial<Ffi.EmscriptenModuleCallbacks> = {
      shouldInterrupt: () => (host.shouldStop() ? 1 : 0),
      callFunction: (_asyncify, _context, _this, count, values) => {
        const texts = Array.from({ length: Math.min(count, 3) }, (_, index) =>
          this.text(ffi.QTS_ArgvGetJSValueConstPointer(values, index)),
        );
        host.receive(...texts);
        return 0 as Ffi.JSValuePointer;
      },
      freeHostRef: () => undefined,
    };
    emscripten.callbacks = callbacks as Ffi.EmscriptenModuleCallbacks;
    this.setGlobal("host", ffi.QTS_NewFunction(this.context, "host", 0, false, 1 as Ffi.HostRefId));
  }

  /** All of the engine's memory. Growth replaces the array, so never keep it across a call. */
  get bytes(): Uint8Array {
    return this.emscripten.HEAPU8;
  }

  /** Gives the guest a global ArrayBuffer, and returns where it lies in `bytes`. */
  share(name: string, size: number): number {
    const address = this.emscripten._malloc(size) as Ffi.JSVoidPointer;
    this.setGlobal(name, this.ffi.QTS_NewArrayBuffer(this.context, address, size));
    return address;
  }

  evaluate(code: string, filename: string): Value {
    const source = this.copyIn(code);
    const length = this.emscripten.lengthBytesUTF8(code);
    const asScript = [0 as Ffi.EvalDetectModule, 0 as Ffi.EvalFlags] as const;
    const result = this.ffi.QTS_Eval(this.context, source, length, filename, ...asScript);
    this.emscripten._free(source);
    return this.unwrap(result);
  }

  call(callee: Value, argument?: Value): Value {
    const { ffi, argumentSlot } = this;
    if (argument) new DataView(this.memory.buffer).setUint32(argumentSlot, argument, true);
    const values = argumentSlot as Ffi.JSValueConstPointerPointer;
    return this.unwrap(
      ffi.QTS_Call(this.context, callee, ffi.QTS_GetUndefined(), argument ? 1 : 0, values),
    );
  }

  number(value: Value): number {
    return this.ffi.QTS_GetFloat64(this.context, value);
  }

  text(value: Value): string {
    const characters = this.ffi.QTS_GetString(this.context, value);
    const text = this.emscripten.UTF8ToString(characters);
    this.ffi.QTS_FreeCString(this.context, characters);
    return text;
  }

  /**
   * Returns a function that puts the engine back to this moment, allocator and all. Between calls
   * the stack holds nothing, so the static data and the used heap are its whole state.
   */
  snapshot(): () => void {
    const heapEnd = this.heapEnd();
    const margin = 4096;
    const statics = this.bytes.slice(0, this.heapStart - STACK_BYTES + margin);
    const heap = this.bytes.slice(this.heapStart - margin, heapEnd);
    const restore = (): void => {
      this.bytes.set(statics);
      this.bytes.set(heap, this.heapStart - margin);
      this.exhausted = false;
    };
    this.exhausted = false;
    return restore;
  }

  /** Memory never shrinks, so one that has grown cannot be made like new. */
  get hasGrown(): boolean {
    return this.bytes.length > INITIAL_BYTES;
  }

  /** Zeroes all of its memory, for a snapshot to follow. */
  wipe(): void {
    this.bytes.fill(0);
  }

  /** Where the used heap ends, found by asking the allocator where large blocks would go. */
  private heapEnd(): number {
    const placeFor = (size: number): number => {
      const address = this.emscripten._malloc(size);
      this.emscripten._free(address);
      return address;
    };
    const tail = this.bytes.length - 1024;
    const tailIsUnused = this.bytes.subarray(tail).every((byte) => byte === 0);
    const guess = placeFor(2 ** 20);
    const restIsFree = guess > 0 && guess < tail && placeFor(tail - guess) === guess;
    if (!tailIsUnused || !restIsFree) return this.bytes.length;
    // Asking has left the allocator's marks there, which the next snapshot would take for use.
    this.bytes.fill(0, tail);
    return guess + 64;
  }

  /** The engine asks for more than it needs and then for less, so the last answer is what counts. */
  private watchGrowth(): void {
    const grow = WebAssembly.Memory.prototype.grow.bind(this.memory);
    this.memory.grow = (pages) => {
      this.exhausted = true;
      const before = grow(pages);
      this.exhausted = false;
      return before;
    };
  }

  private setGlobal(name: string, value: Value): void {
    const { ffi, context } = this;
    const key = ffi.QTS_NewString(context, this.copyIn(name));
    ffi.QTS_SetProp(context, ffi.QTS_GetGlobalObject(context), key, value);
  }

  private copyIn(text: string): Ffi.OwnedHeapCharPointer {
    const size = this.emscripten.lengthBytesUTF8(text) + 1;
    const address = this.emscripten._malloc(size) as Ffi.OwnedHeapCharPointer;
    if (!address) throw new WebAssembly.RuntimeError("out of memory");
    this.emscripten.stringToUTF8(text, address, size);
    return address;
  }

  private unwrap(result: Ffi.JSValuePointer): Value {
    const thrown = this.ffi.QTS_ResolveException(this.context, result);
    if (thrown) throw new GuestThrew(thrown);
    return result;
  }
}
