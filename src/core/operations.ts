/** The seven functions that a solution exports. Each returns -1 when it fails. */
export interface Operations {
  /** Returns the new file's inode number. */
  simplefs_create(filename: string): number;
  simplefs_delete(filename: string): void;
  /** Returns an index into `file_handle_array`. */
  simplefs_open(filename: string): number;
  simplefs_close(fileHandle: number): void;
  /** Reads all `nbytes` and returns 0, or reads nothing. The offset stays. */
  simplefs_read(fileHandle: number, buf: Uint8Array, nbytes: number): number;
  /** Writes all `nbytes` and returns 0, or changes nothing. The offset stays. */
  simplefs_write(fileHandle: number, buf: Uint8Array, nbytes: number): number;
  /** Moves the offset by `nseek` and returns 0. */
  simplefs_seek(fileHandle: number, nseek: number): number;
}
