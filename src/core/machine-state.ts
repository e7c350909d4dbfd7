// Everything that a call can change, as one run of bytes: the disk image, then the handle array
// as C lays it out (offset, then inode number, each 32-bit little-endian).

import { Disk } from "./disk.js";
import { type FileHandle, IMAGE_SIZE, MAX_OPEN_FILES, NONE } from "./layout.js";

const HANDLE_SIZE = 8;
export const STATE_SIZE = IMAGE_SIZE + MAX_OPEN_FILES * HANDLE_SIZE;

/** Shared, and so never to be changed. */
export const FORMATTED_STATE = /* @__PURE__ */ formattedState();

function formattedState(): Uint8Array {
  const state = new Uint8Array(STATE_SIZE);
  new Disk(imageOf(state)).format();
  for (let index = 0; index < MAX_OPEN_FILES; index++) {
    setHandle(state, index, { offset: 0, inode_number: NONE });
  }
  return state;
}

export function imageOf(state: Uint8Array): Uint8Array {
  return state.subarray(0, IMAGE_SIZE);
}

export function handlesOf(state: Uint8Array): FileHandle[] {
  const view = handleView(state);
  return Array.from({ length: MAX_OPEN_FILES }, (_, index) => readHandle(view, index));
}

export function handleAt(state: Uint8Array, index: number): FileHandle | undefined {
  const isIndex = Number.isInteger(index) && index >= 0 && index < MAX_OPEN_FILES;
  return isIndex ? readHandle(handleView(state), index) : undefined;
}

function readHandle(view: DataView, index: number): FileHandle {
  const at = index * HANDLE_SIZE;
  return { offset: view.getInt32(at, true), inode_number: view.getInt32(at + 4, true) };
}

export function setHandle(state: Uint8Array, index: number, handle: FileHandle): void {
  const view = handleView(state);
  view.setInt32(index * HANDLE_SIZE, handle.offset, true);
  view.setInt32(index * HANDLE_SIZE + 4, handle.inode_number, true);
}

function handleView(state: Uint8Array): DataView {
  return new DataView(state.buffer, state.byteOffset + IMAGE_SIZE, STATE_SIZE - IMAGE_SIZE);
}
