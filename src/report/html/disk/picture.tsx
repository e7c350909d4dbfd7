// One machine state, drawn in the order of the disk: superblock, inodes, data blocks. Then handles.

import type { ComponentChildren, VNode } from "preact";
import { quoteBytes } from "../../../core/bytes.js";
import { isDataBlock } from "../../../core/inspect.js";
import { NONE } from "../../../core/layout.js";
import { type MappedInode, showMark } from "../../../core/disk-map.js";
import { classes } from "../widgets.js";
import { BlockBytes, Blocks } from "./blocks.js";
import type { Machine } from "./differences.js";
import { useMark } from "./marks.js";

interface PictureProps {
  machine: Machine;
  /** The block whose bytes are shown. */
  selected: number;
  onSelect: (block: number) => void;
}

export function Picture({ machine, selected, onSelect }: PictureProps): VNode {
  const { inodes, blocks, handles, freeInodes, freeBlocks, problems } = machine;
  const mark = useMark();
  const freeHandles = handles.filter((handle) => handle.inode_number === NONE).length;
  return (
    <>
      <Region
        title="Superblock"
        note={<code class={mark("name")}>{quoteBytes(machine.name)}</code>}
      >
        <div class="free-lists">
          <FreeList noun="inode" entries={inodes} />
          <FreeList noun="block" entries={blocks} />
        </div>
      </Region>
      <Region title="Inodes" note={`${freeInodes} of ${inodes.length} free`}>
        <ol class="inodes">
          {inodes.map((inode) => (
            <Inode inode={inode} />
          ))}
        </ol>
      </Region>
      <Region title="Data blocks" note={`${freeBlocks} of ${blocks.length} free`}>
        <Blocks machine={machine} selected={selected} onSelect={onSelect} />
        <BlockBytes block={blocks[selected]!} />
      </Region>
      <Region title="Handles" note={`${freeHandles} of ${handles.length} free`}>
        <Handles machine={machine} />
      </Region>
      <ul class="disk-problems">
        {problems.map(({ message }) => (
          <li>Inconsistent: {message}.</li>
        ))}
      </ul>
    </>
  );
}

function Region(props: {
  title: string;
  note: ComponentChildren;
  children: ComponentChildren;
}): VNode {
  return (
    <div class="region" role="group" aria-label={props.title}>
      <p class="region-title">
        <b>{props.title}</b> <span>{props.note}</span>
      </p>
      {props.children}
    </div>
  );
}

function FreeList(props: {
  noun: "inode" | "block";
  entries: { number: number; mark: string }[];
}): VNode {
  const { noun, entries } = props;
  const mark = useMark();
  const used = entries.filter((entry) => entry.mark === "1").map((entry) => entry.number);
  return (
    <div class="free-list" role="img" aria-label={`${noun}s in use: ${used.join(", ") || "none"}`}>
      <span>{noun}s</span>
      {entries.map((entry) => (
        <i
          class={classes(entry.mark !== "x" && "used", mark(`${noun}-mark ${entry.number}`))}
          title={`${noun} ${entry.number}`}
        >
          {showMark(entry.mark)}
        </i>
      ))}
    </div>
  );
}

function Inode({ inode }: { inode: MappedInode }): VNode {
  const { number, use, name, size, pointers, indirect, hasProblem } = inode;
  const mark = useMark();
  const isFile = use === "file";
  return (
    <li class={classes("inode", isFile && `owner-${number}`, mark(`inode ${number}`))}>
      <b class="number">
        <Spoken text="inode" />
        {number}
      </b>
      {hasProblem && <span class="alert" role="img" aria-label="inconsistent" />}
      <span class="name" title={quoteBytes(name)}>
        {isFile ? quoteBytes(name) : use}
        {!isFile && name && <small> was {quoteBytes(name)}</small>}
        <Spoken text={mark(`inode ${number}`)} />
      </span>
      {isFile && (
        <>
          <span class={classes("size", mark(`size ${number}`))}>
            {size} B<Spoken text={mark(`size ${number}`)} />
          </span>
          <span class="pointers">
            <Spoken text="pointers" />
            {pointers.map((block, slot) => (
              <Pointer
                block={block}
                isIndirect={slot === pointers.length - 1 && block === indirect}
                marked={mark(`pointer ${number}.${slot}`)}
              />
            ))}
          </span>
        </>
      )}
    </li>
  );
}

function Pointer(props: { block: number; isIndirect: boolean; marked?: string }): VNode {
  const { block, isIndirect, marked } = props;
  const kind = block === NONE ? "unused" : isDataBlock(block) ? "valid" : "junk";
  return (
    <span class={classes("pointer", kind, isIndirect && "indirect", marked)} title={`${block}`}>
      <Spoken text={isIndirect ? "indirect" : undefined} />
      {`${block}`.length > 2 ? "?" : block}
      <Spoken text={marked} />
    </span>
  );
}

function Handles({ machine }: { machine: Machine }): VNode {
  const mark = useMark();
  return (
    <ul class="handles">
      {machine.handles.map(({ inode_number, offset }, number) => {
        const marked = mark(`handle ${number}`);
        if (inode_number === NONE && !marked) return null;
        const inode = machine.inodes[inode_number];
        const file = inode?.use === "file" ? inode : undefined;
        const target = file?.label ?? `inode ${inode_number} (no file)`;
        return (
          <li class={classes("handle", file && `owner-${file.number}`, marked)}>
            <b class="number">
              <Spoken text="handle" />
              {number}
            </b>
            {inode_number === NONE ? "free" : `${target} at offset ${offset}`}
            <Spoken text={marked} />
          </li>
        );
      })}
    </ul>
  );
}

/** For screen readers: what the eye gets from position or from an outline. */
function Spoken({ text }: { text?: string }): VNode | null {
  return text ? <span class="spoken"> {text} </span> : null;
}
