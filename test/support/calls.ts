import fc from "fast-check";

const name = fc.constantFrom(
  "a",
  "ab",
  "b",
  "c",
  "d",
  "e",
  "f",
  "seven77",
  "eight888",
  "é",
  "",
  "much too long",
);
const handle = fc.oneof({ weight: 6, arbitrary: fc.nat(3) }, fc.integer({ min: -1, max: 20 }));
const length = fc.oneof(fc.constantFrom(-1, 0, 1, 63, 64, 65, 128, 192, 256, 257), fc.nat(256));
const transfer = (op) =>
  fc.record({
    op: fc.constant(op),
    handle,
    nbytes: length,
    buffer: fc.uint8Array({ minLength: 260, maxLength: 260 }),
  });

/** Seven large files first, in half of the sequences, so that the disk runs out. */
const FILL = ["p", "q", "r", "s", "t", "u", "v"].flatMap((filler) => [
  { op: "create", name: filler },
  { op: "open", name: filler },
  { op: "write", handle: 0, nbytes: 256, buffer: new Uint8Array(256).fill(filler.charCodeAt(0)) },
  { op: "close", handle: 0 },
]);

/** Any calls at all, those that the handout is silent about included. */
export const anyCalls = fc
  .tuple(
    fc.constantFrom([], FILL),
    fc.array(
      fc.oneof(
        {
          weight: 4,
          arbitrary: fc.record({ op: fc.constantFrom("create", "open", "open", "delete"), name }),
        },
        fc.record({ op: fc.constant("close"), handle }),
        {
          weight: 2,
          arbitrary: fc.record({
            op: fc.constant("seek"),
            handle,
            by: fc.oneof(
              length,
              length.map((n) => 0 - n),
            ),
          }),
        },
        { weight: 3, arbitrary: transfer("write") },
        { weight: 2, arbitrary: transfer("read") },
      ),
      { maxLength: 80, size: "max" },
    ),
  )
  .map(([fill, calls]) => [
    ...fill,
    { op: "create", name: "a" },
    { op: "open", name: "a" },
    ...calls,
  ]);
