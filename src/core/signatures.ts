// Each operation's signature, once. A call's type, its words, its bytes on the way to either
// sandbox, a testcase's `fs` and the stubs all follow from this table.

/** Every argument that some operation takes, under the name that a call has it by. */
export interface Arguments {
  name: string;
  to: string;
  handle: number;
  by: number;
  nbytes: number;
  size: number;
  buffer: Uint8Array;
}

export type Field = keyof Arguments;

export const FIELD_TYPES: Record<Field, "name" | "number" | "bytes"> = {
  name: "name",
  to: "name",
  handle: "number",
  by: "number",
  nbytes: "number",
  size: "number",
  buffer: "bytes",
};

export interface Signature {
  /** Its arguments in order, each with its parameter's name in the C header. At most three. */
  takes: Partial<Record<Field, string>>;
  returns: boolean;
  /** It puts bytes into the caller's buffer. */
  fills?: true;
  /** Only some labs have it. */
  extra?: true;
}

const TRANSFER = { handle: "file_handle", buffer: "buf", nbytes: "nbytes" };

/** In the order that a student builds them. */
const SIGNATURES = {
  create: { takes: { name: "filename" }, returns: true },
  open: { takes: { name: "filename" }, returns: true },
  close: { takes: { handle: "file_handle" }, returns: false },
  write: { takes: TRANSFER, returns: true },
  read: { takes: TRANSFER, returns: true, fills: true },
  seek: { takes: { handle: "file_handle", by: "nseek" }, returns: true },
  delete: { takes: { name: "filename" }, returns: false },
  truncate: { takes: { handle: "file_handle", size: "size" }, returns: true, extra: true },
  rename: { takes: { name: "from", to: "to" }, returns: true, extra: true },
} as const satisfies Record<string, Signature>;

export type Operation = keyof typeof SIGNATURES;

export type CallOf<Op extends Operation> = Op extends unknown
  ? { op: Op } & Pick<Arguments, keyof (typeof SIGNATURES)[Op]["takes"] & Field>
  : never;

/** A call of an operation, or the one call of the disk layer that a testcase can make. */
export type PlainCall = CallOf<Operation> | { op: "formatDisk" };

export const OPERATIONS = Object.keys(SIGNATURES) as Operation[];

/** The handout's seven. */
export const STANDARD_OPERATIONS = OPERATIONS.filter((op) => !signatureOf(op).extra);

export function signatureOf(op: PlainCall["op"]): Signature {
  return op === "formatDisk" ? { takes: {}, returns: false } : SIGNATURES[op];
}

const FIELDS = new Map(OPERATIONS.map((op) => [op as string, Object.keys(SIGNATURES[op].takes)]));

export function fieldsOf(op: PlainCall["op"]): readonly Field[] {
  return (FIELDS.get(op) ?? []) as Field[];
}

export function argumentsOf(call: PlainCall): [Field, Arguments[Field]][] {
  return fieldsOf(call.op).map((field) => [field, (call as unknown as Arguments)[field]]);
}

export function returnsValue({ op }: Pick<PlainCall, "op">): boolean {
  return signatureOf(op).returns;
}

export function functionName(op: string): string {
  return `simplefs_${op}`;
}
