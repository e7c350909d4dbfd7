// Makes a failing sequence short and plain. Moves keep their meaning when others go, so this gets
// much further than shrinking the random numbers that they came from.

import { BLOCKSIZE } from "../../core/layout.js";
import { type Move, PLAIN_NAMES } from "./moves.js";

const LONG = 24;

/** `fails` returns the moves up to the failure if there still is one. It ends early once `isSpent`. */
export async function shrink(
  start: Move[],
  fails: (moves: Move[]) => Promise<Move[] | undefined>,
  isSpent: () => boolean,
): Promise<Move[]> {
  let best = start;
  const tried = new Set<string>();
  for (let improved = true; improved;) {
    improved = false;
    for (const candidate of simplerThan(best)) {
      if (isSpent()) return best;
      const key = JSON.stringify(candidate);
      if (tried.has(key)) continue;
      tried.add(key);
      const failing = await fails(candidate);
      if (!failing) continue;
      [best, improved] = [failing, true];
      break;
    }
  }
  return best;
}

function* simplerThan(moves: Move[]): Iterable<Move[]> {
  // Taking a long set-up apart move by move would spend the whole budget.
  if (moves.length > LONG && !moves.some(({ op }) => op === "fill")) yield* withFills(moves);
  for (
    let length = moves.length >> 1;
    length >= 1;
    length = length > 4 ? length >> 1 : length - 1
  ) {
    const stride = length > 4 ? length : 1;
    for (let at = moves.length - 1 - length; at >= 0; at -= stride)
      yield moves.toSpliced(at, length);
  }
  yield* withFewerHandles(moves);
  yield* withFills(moves);
  yield* withHandlesFilled(moves);
  yield* withoutSeeks(moves);
  // Where a write within a last fill goes wrong, repeating an earlier one may do as well.
  const write = moves.findLast(({ op }) => op === "write");
  if (write && moves.at(-1)!.op === "fill") yield moves.with(-1, write);
  for (const [at, move] of moves.entries()) {
    // Growing an early write can make the ones after it needless.
    for (const joined of joinedWrites(moves, at)) yield joined;
    for (const simpler of simplerMoves(move)) yield moves.with(at, simpler);
  }
  yield* withPlainNames(moves);
}

function* withFewerHandles(moves: Move[]): Iterable<Move[]> {
  const opens = moves.filter((move) => move.op === "open");
  for (const gone of opens.slice(0, 6)) {
    for (const kept of opens.slice(0, Math.min(opens.indexOf(gone), 6))) {
      const rest = moves.filter((move) => move !== gone);
      yield rest.map((move) =>
        "id" in move && move.id === gone.id ? { ...move, id: kept.id } : move,
      );
    }
  }
}

/** One fill in place of all the moves on other files. */
function* withFills(moves: Move[]): Iterable<Move[]> {
  const last = moves.at(-1)!;
  const opens = new Map(
    moves.flatMap((move) => (move.op === "open" ? [[move.id, move.name]] : [])),
  );
  const fileOf = (move: Move): string | undefined =>
    "name" in move ? move.name : opens.get(move.id);
  const name = fileOf(last) ?? "";
  const own = moves.slice(0, -1).filter((move) => move.op !== "fill" && fileOf(move) === name);
  if (own.length + 2 >= moves.length) return;
  for (const what of ["blocks", "inodes", "handles"] as const) {
    for (const leave of [0, 1, 2, 3]) yield [...own, { op: "fill", what, leave, name }, last];
  }
  // What matters may be an earlier delete or write on the full disk.
  for (const earlier of ["delete", "write"]) {
    const at = own.findLastIndex(({ op }) => op === earlier);
    for (const leave of at === -1 ? [] : [0, 1, 2]) {
      yield [...own.toSpliced(at, 0, { op: "fill", what: "blocks", leave, name }), last];
    }
  }
}

/** One fill in place of the many opens of one file. */
function* withHandlesFilled(moves: Move[]): Iterable<Move[]> {
  const opens = moves.filter((move) => move.op === "open");
  const { name = "" } = opens[opens.length >> 1] ?? {};
  const many: Move[] = opens.filter((move) => move.name === name);
  if (many.length <= LONG / 3) return;
  for (const leave of [0, 1]) {
    const fill: Move = { op: "fill", what: "handles", leave, name };
    yield moves.flatMap((move) => (move === many.at(-1) ? fill : many.includes(move) ? [] : move));
  }
}

/** Each read and write starts at 0, and ends where it did. */
function* withoutSeeks(moves: Move[]): Iterable<Move[]> {
  if (!moves.slice(0, -1).some(({ op }) => op === "seek")) return;
  const offsets = new Map<number, number>();
  yield moves.flatMap((move): Move[] => {
    if (move.op === "seek" && move !== moves.at(-1)) {
      offsets.set(move.id, move.to);
      return [];
    }
    if (!("nbytes" in move)) return [move];
    return [{ ...move, nbytes: move.nbytes + (offsets.get(move.id) ?? 0) }];
  });
}

function* joinedWrites(moves: Move[], at: number): Iterable<Move[]> {
  const write = moves[at]!;
  if (write.op !== "write") return;
  for (const [later, next] of moves.entries()) {
    if (later <= at || later === moves.length - 1 || next.op !== "write") continue;
    const seek = moves
      .slice(at, later)
      .findLast((move) => move.op === "seek" && move.id === next.id);
    const nbytes = (seek?.op === "seek" ? seek.to : 0) + next.nbytes;
    yield moves.with(at, { ...write, nbytes }).toSpliced(later, 1);
  }
}

function* simplerMoves(move: Move): Iterable<Move> {
  if (move.op === "write" && move.bytes) yield { ...move, bytes: undefined };
  if ("nbytes" in move) for (const nbytes of smaller(move.nbytes, 1)) yield { ...move, nbytes };
  if ("size" in move) for (const size of smaller(move.size, 0)) yield { ...move, size };
  if (move.op === "seek") for (const to of smaller(move.to, 0)) yield { ...move, to };
}

/** Round numbers first, since they read best. */
function smaller(value: number, least: number): number[] {
  const edges = [1, 2, 3, 4].flatMap((blocks) => [blocks * BLOCKSIZE, blocks * BLOCKSIZE + 1]);
  return [least, 1, 2, 4, 10, ...edges].filter((each) => each >= least && each < value);
}

/** If a failure outlives the renaming, it was not about how alike the names are. */
function* withPlainNames(moves: Move[]): Iterable<Move[]> {
  const names = [
    ...new Set(moves.flatMap((move) => ("name" in move && move.name ? move.name : []))),
  ];
  const spare = ["cat", "dog", "elk", "fox", "gnu", "hen"].find((name) => !names.includes(name));
  const isAlike = (name: string): boolean =>
    names.some((other) => other !== name && other[0]!.toLowerCase() === name[0]!.toLowerCase());
  for (const old of names.filter((name) => isAlike(name) && !PLAIN_NAMES.includes(name))) {
    yield moves.map((move) =>
      "name" in move && move.name === old ? { ...move, name: spare ?? old } : move,
    );
  }
}
