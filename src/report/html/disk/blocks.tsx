import type { VNode } from "preact";
import { BLOCKSIZE, NONE } from "../../../core/layout.js";
import { describeBlock, type MappedBlock } from "../../../core/disk-map.js";
import { moveChoice } from "../arrow-keys.js";
import { classes } from "../widgets.js";
import type { Machine } from "./differences.js";
import { useMark } from "./marks.js";

export function Blocks(props: {
  machine: Machine;
  selected: number;
  onSelect: (block: number) => void;
}): VNode {
  const mark = useMark();
  return (
    <div class="blocks" role="radiogroup" aria-label="Block to look into" onKeyDown={moveChoice}>
      {props.machine.blocks.map((block) => {
        const { number, owners, problem, length, entries } = block;
        const owner = owners[0]?.inode;
        const marked = mark(`block ${number}`);
        const name = `block ${number}: ${describeBlock(block)}${marked ? `, ${marked}` : ""}`;
        return (
          <button
            class={classes(
              "block",
              owner && `owner-${owner.number}`,
              entries && "indirect",
              problem && "inconsistent",
              marked,
            )}
            role="radio"
            aria-checked={number === props.selected}
            aria-label={name}
            title={name}
            tabIndex={number === props.selected ? 0 : -1}
            onClick={() => props.onSelect(number)}
          >
            <small>{number}</small>
            <span>{owners.map(({ inode }) => inode.label).join("+")}</span>
            {problem ? (
              <b class="problem">{problem}</b>
            ) : entries ? (
              <i>indirect</i>
            ) : (
              owner && <Fill length={length} offsets={offsetsIn(block, props.machine)} />
            )}
          </button>
        );
      })}
    </div>
  );
}

/** Where open handles stand in a block. One at the file's end stands at the end of its last block. */
function offsetsIn({ owners }: MappedBlock, { handles }: Machine): number[] {
  return owners.flatMap(({ inode, slot }) =>
    handles.flatMap(({ inode_number, offset }) => {
      const at = offset - slot * BLOCKSIZE;
      if (slot === NONE) return [];
      const isHere = (at >= 0 && at < BLOCKSIZE) || (at === BLOCKSIZE && offset === inode.size);
      return inode_number === inode.number && isHere ? [at] : [];
    }),
  );
}

function Fill({ length, offsets }: { length: number; offsets: number[] }): VNode {
  return (
    <svg class="fill" viewBox={`0 0 ${BLOCKSIZE} 12`} preserveAspectRatio="none">
      <rect class="track" y="7" width={BLOCKSIZE} height="5" />
      <rect y="7" width={length} height="5" />
      {offsets.map((at) => (
        <path d={`M${at} 8l-5 -7h10z`} />
      ))}
    </svg>
  );
}

export function BlockBytes({ block }: { block: MappedBlock }): VNode {
  const [owner] = block.owners;
  const mark = useMark();
  return (
    <div class="inspector">
      <p>
        <b>Block {block.number}</b> {describeBlock(block)}
      </p>
      <div
        class={classes("bytes", block.entries && "entries", owner && `owner-${owner.inode.number}`)}
      >
        {block.entries?.map((entry, at) => {
          const marked = mark(`entry ${block.number}.${at}`);
          const Cell = marked ? "mark" : "span";
          return (
            <Cell class={marked} title={`entry ${at}: ${entry}`}>
              {`${entry}`.length > 3 ? "?" : entry}
            </Cell>
          );
        })}
        {Array.from(block.entries ? "" : block.bytes, (byte, at) => {
          const hex = byte.charCodeAt(0).toString(16).padStart(2, "0");
          const isText = byte >= " " && byte <= "~";
          const marked = mark(`byte ${block.number}.${at}`);
          const Cell = marked ? "mark" : "span";
          return (
            <Cell
              class={classes(!isText && "hex", at >= block.length && "spare", marked)}
              title={`byte ${at}: 0x${hex}`}
            >
              {isText ? byte : hex}
            </Cell>
          );
        })}
      </div>
    </div>
  );
}
