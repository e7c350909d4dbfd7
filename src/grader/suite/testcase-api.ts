/** What a testcase is given: the solution's operations, on a freshly formatted disk. */
export interface Fs {
  create(name: string): number;
  open(name: string): number;
  close(handle: number): void;
  delete(name: string): void;
  /** Reads into `buf`. `nbytes` defaults to its length. */
  read(handle: number, buf: Uint8Array, nbytes?: number): number;
  /** Writes bytes, or a string as UTF-8. `nbytes` defaults to the length in bytes. */
  write(handle: number, data: string | Uint8Array, nbytes?: number): number;
  seek(handle: number, by: number): number;
  /** Only in a lab that has this operation. */
  truncate(handle: number, size: number): number;
  /** Only in a lab that has this operation. */
  rename(from: string, to: string): number;
  /** The config's `lab`, with every key. */
  readonly lab: {
    offsetAdvances: boolean;
    shortTransfers: boolean;
    indirectBlock: boolean;
    operations: string[];
  };
  formatDisk(): void;
  /**
   * Runs `prepare`, whose calls are not what the testcase is about, even if their operation is. The
   * grader may stand in for them.
   */
  setUp<Result>(prepare: () => Result): Result;
  /** Prints the lab's dump, to the byte. It shows things that the handout leaves open. */
  dump(): void;
  /** Prints only what the handout fixes: names, sizes, contents, free counts and consistency. */
  state(): void;
  /** The number of the inode that holds this file on the disk, or -1. It calls no operation. */
  inodeOf(name: string): number;
  /** A copy of one entry of `file_handle_array`, or undefined if `handle` is no index into it. */
  handle(handle: number): { offset: number; inode_number: number } | undefined;
}

/** A testcase's optional `meta` export. */
export interface TestcaseMeta {
  /** Defaults to the testcase's name. */
  title?: string;
  /** Defaults to 1. */
  points?: number;
  /** Students see only the title and the verdict of a hidden testcase. */
  hidden?: boolean;
  /**
   * The operation that it tests, such as "read". If it fails in another, it is run again with the
   * grader standing in for that one.
   */
  about?: string | string[];
  /** The labs that it is for, such as `{ truncate: true, shortTransfers: false }`. Defaults to all. */
  lab?: Record<string, boolean>;
}
