// The box for one student's mark, and what the marker should know before they fill it in.

import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { LONGEST_COMMENT } from "../../../results/marks.js";
import { describeAdjustments } from "../../../results/steps.js";
import { pointsIn } from "./drafts.js";
import type { Marker } from "./marker.js";
import type { StudentRow } from "./overview.js";

interface Props {
  row: StudentRow;
  marker: Marker;
}

/** Enter calls `onMove` with 1, and Shift+Enter with -1. */
export function MarkBox(
  props: Props & { takesFocus: boolean; onMove: (by: number) => void },
): VNode {
  const { row, marker, takesFocus, onMove } = props;
  const { manualPoints } = marker;
  const draft = marker.drafts.get(row.id);
  const typed = draft ?? { mark: String(row.mark?.points ?? ""), comment: row.mark?.comment ?? "" };
  const isInvalid = marker.invalid.includes(row);
  const hasMark = typed.mark.trim() !== "";
  const isOutdated = hasMark && (draft ? draft.hash !== row.hash : row.markedHash !== undefined);

  const box = useRef<HTMLInputElement>(null);
  const focusBox = (): void => {
    box.current!.focus({ preventScroll: true });
    box.current!.select();
  };
  useLayoutEffect(() => void (takesFocus && focusBox()), [takesFocus]);

  const field = (name: "mark" | "comment"): object => ({
    value: typed[name],
    onInput: ({ currentTarget }: Event) =>
      marker.type(row, { ...typed, [name]: (currentTarget as HTMLInputElement).value }),
    onKeyDown(event: KeyboardEvent) {
      const pages = { PageDown: 1, PageUp: -1 }[event.key];
      if ((!pages && event.key !== "Enter") || event.isComposing) return;
      event.preventDefault();
      if (pages) scrollSource(pages);
      else if (isInvalid) focusBox();
      else onMove(event.shiftKey ? -1 : 1);
    },
  });
  return (
    <div class="mark-box">
      <label>
        Mark for <b class="whose">{row.id}</b>
        <input
          ref={box}
          class="points"
          type="text"
          inputMode="decimal"
          autocomplete="off"
          aria-invalid={isInvalid}
          aria-describedby="about-mark"
          {...field("mark")}
        />
        out of {manualPoints}
      </label>
      <label class="comment">
        Comment
        <input
          type="text"
          placeholder="The student reads this"
          maxLength={LONGEST_COMMENT}
          {...field("comment")}
        />
      </label>
      <p id="about-mark" aria-live="polite">
        {isInvalid ? (
          <b class="wrong">A mark is a number from 0 to {manualPoints}. </b>
        ) : (
          isOutdated && (
            <b class="caution">
              The files have changed since this mark was given.{" "}
              <button class="button" onClick={() => (marker.type(row, typed), focusBox())}>
                Keep the mark
              </button>{" "}
            </b>
          )
        )}
        <PresentMark row={row} marker={marker} />
      </p>
      <p class="quiet keys">
        <kbd>Enter</kbd> next · <kbd>Shift+Enter</kbd> previous · <kbd>Tab</kbd> comment ·{" "}
        <kbd>PgUp</kbd> <kbd>PgDn</kbd> source
      </p>
    </div>
  );
}

function PresentMark({ row: { id, mark, adjustments = [] }, marker }: Props): VNode {
  const typed = pointsIn(marker.drafts.get(id)?.mark ?? "", marker.manualPoints);
  const differs = typed >= 0 && typed !== mark?.points;
  const clashes = differs && mark && !marker.isOwn(mark.by);
  const overruling = adjustments.filter(({ add, set }) => (add ?? set) !== undefined);
  return (
    <>
      Present mark: <b>{mark?.points ?? "none"}</b>
      {mark && `, ${mark.by ? `by ${mark.by} ` : ""}in ${mark.file}`}.{" "}
      {clashes && <b class="caution">Yours counts only once that row is removed. </b>}
      {differs && !clashes && "Yours counts once the class is graded with your file. "}
      {overruling.length > 0 && (
        <b class="caution">Applied after any mark: {describeAdjustments(overruling)}.</b>
      )}
    </>
  );
}

function scrollSource(pages: number): void {
  const source = document.querySelector(".marking .files");
  source?.scrollBy(0, pages * source.clientHeight * 0.85);
}
