// The disk map for a terminal of 80 columns. Colour only repeats what the words say.

import { plural } from "../common/words.js";
import { quoteBytes } from "../core/bytes.js";
import { NONE } from "../core/layout.js";
import {
  describeBlock,
  type DiskMap,
  type MappedBlock,
  type MappedInode,
  showMark,
} from "../core/disk-map.js";
import { defuseLogCommands } from "./log-safety.js";
import { makeScreen, type Paint, wrap } from "./terminal/style.js";

/** Text wraps short of 80 columns, to leave room for defusing the start of a line. */
const WIDTH = 77;
const BLOCKS_PER_ROW = 6;
/** A block's number, a space, a sign for a problem, and a label. */
const CELL_WIDTH = 12;

/** A file's colour, by its inode number. Red is kept for what is wrong. */
const OWNER_COLORS = [
  "blue",
  "green",
  "yellow",
  "magenta",
  "cyan",
  "greenBright",
  "magentaBright",
  "blueBright",
] as const;

export function drawDisk(map: DiskMap, useColor: boolean): string {
  const colors = makeScreen(WIDTH, useColor).paint;
  const sections = [superblock, inodeTable, blockGrid, contents, verdict]
    .map((draw) => draw(map, colors).join("\n"))
    .filter(Boolean);
  return defuseLogCommands(`${sections.join("\n\n")}\n`);
}

function superblock({ name, inodes, blocks }: DiskMap, { bold }: Paint): string[] {
  const marks = (entries: { mark: string }[]): string =>
    entries
      .map(({ mark }) => showMark(mark))
      .join("")
      .replace(/.{10}(?=.)/g, "$& ");
  return [
    `${bold("Superblock")}  ${quoteBytes(name)}`,
    `  inode free list  ${marks(inodes)}`,
    `  block free list  ${marks(blocks)}   (1 used, x free)`,
  ];
}

function inodeTable({ inodes, freeInodes }: DiskMap, colors: Paint): string[] {
  const files = inodes.filter(({ use }) => use === "file");
  const nameWidth = Math.max(10, ...files.map(({ name }) => quoteBytes(name).length));
  const row = (inode: MappedInode): string => {
    const { number, use, name, size, pointers } = inode;
    if (use !== "file") return colors.dim(`${use}${name && `, was ${quoteBytes(name)}`}`);
    const shown = pointers.map((block) => (block === NONE ? "-" : fit(block)).padStart(4));
    const label = colors[OWNER_COLORS[number]!](quoteBytes(name).padEnd(nameWidth));
    return `${label}  size ${fit(size).padEnd(4)}  blocks${shown.join(" ")}`;
  };
  return [
    `${colors.bold("Inodes")}  ${freeInodes} of ${inodes.length} free`,
    ...inodes.map(
      (inode) => ` ${inode.hasProblem ? colors.red("!") : " "}${inode.number}  ${row(inode)}`,
    ),
  ];
}

/** A number too long for its column is junk, and the list of problems has it in full. */
function fit(number: number): string {
  return `${number}`.length <= 3 ? `${number}` : "?";
}

function blockGrid({ blocks, freeBlocks }: DiskMap, colors: Paint): string[] {
  const rule = (left: string, middle: string, right: string): string =>
    colors.dim(left + Array(BLOCKS_PER_ROW).fill("─".repeat(CELL_WIDTH)).join(middle) + right);
  const wall = colors.dim("│");
  const rows: string[] = [];
  for (let start = 0; start < blocks.length; start += BLOCKS_PER_ROW) {
    const cells = blocks.slice(start, start + BLOCKS_PER_ROW).map((block) => cell(block, colors));
    rows.push(wall + cells.join(wall) + wall);
  }
  return [
    `${colors.bold("Data blocks")}  ${freeBlocks} of ${blocks.length} free`,
    rule("┌", "┬", "┐"),
    ...rows,
    rule("└", "┴", "┘"),
  ];
}

function cell(block: MappedBlock, colors: Paint): string {
  const owner = `${block.entries ? "→" : ""}${block.owners[0]?.inode.label ?? "·"}`;
  const label = block.problem ? `!${block.problem}` : owner;
  return paint(block, colors)(`${`${block.number}`.padStart(2)} ${label}`.padEnd(CELL_WIDTH));
}

function paint({ problem, owners: [owner] }: MappedBlock, colors: Paint): Paint["red"] {
  if (problem) return colors.red;
  return owner ? colors[OWNER_COLORS[owner.inode.number]!] : colors.dim;
}

/** Each file's blocks in its own order, up to its end, and then the blocks of no file. */
function contents({ blocks }: DiskMap, colors: Paint): string[] {
  const place = ({ owners: [owner] }: MappedBlock): number =>
    owner ? owner.inode.number * blocks.length + owner.slot : Number.MAX_SAFE_INTEGER;
  const lines = blocks
    .filter(({ owners, problem }) => owners.length > 0 || problem)
    .sort((a, b) => place(a) - place(b))
    .flatMap((block) => {
      const bytes =
        block.length > 0 ? block.bytes.slice(0, block.length) : block.bytes.replace(/\0+$/, "");
      const heading = wrapWords(`block ${block.number}, ${describeBlock(block)}`, "  ");
      const body = block.entries
        ? wrapWords(block.entries.join(" "), "    ")
        : wrapQuoted(quoteBytes(bytes), "    ");
      return [...heading.map(paint(block, colors)), ...body];
    });
  return lines.length > 0 ? [colors.bold("Contents"), ...lines] : [];
}

function verdict({ problems }: DiskMap, colors: Paint): string[] {
  if (problems.length === 0) return [colors.green("The disk is consistent.")];
  return [
    colors.red(`The disk is inconsistent: ${plural(problems.length, "problem")}.`),
    ...problems.flatMap(({ message }) => wrapWords(message, "  ! ")),
  ];
}

function wrapWords(text: string, first: string): string[] {
  return wrap(defuseLogCommands(text), makeScreen(WIDTH, false), first).split("\n");
}

/** Breaks text into lines, anywhere but inside an escape such as \x00. */
function wrapQuoted(quoted: string, indent: string): string[] {
  const lines = [indent];
  for (const [piece] of defuseLogCommands(quoted).matchAll(/\\x..|\\.|./g)) {
    if (lines.at(-1)!.length + piece.length > WIDTH) lines.push(`${indent} `);
    lines[lines.length - 1] += piece;
  }
  return lines;
}
