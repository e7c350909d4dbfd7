// The one button that saves a marker's file, and what it has to say.

import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { plural } from "../../../common/words.js";
import type { Marker } from "./marker.js";
import { fileNameOf } from "./marks-file.js";
import { linkTo } from "./route.js";
import { hasUnstored } from "./storage.js";

const LONGEST_NAME = 40;

export function SaveMarks({ marker }: { marker: Marker }): VNode {
  const { unsaved, invalid, manualPoints } = marker;
  const name = marker.name.trim();
  const [wasRefused, setWasRefused] = useState(false);
  const [saved, setSaved] = useState<string>();
  const nameBox = useRef<HTMLInputElement>(null);

  function save(): void {
    if (!name) nameBox.current!.focus();
    const isRefused = !name || invalid.length > 0;
    setWasRefused(isRefused);
    if (isRefused) return;
    const others = new Set(
      [...marker.drafts.values()].flatMap(({ savedBy }) =>
        savedBy && !marker.isOwn(savedBy) ? savedBy : [],
      ),
    );
    const without = others.size > 0 ? `, without those saved as ${[...others].join(" or ")}` : "";
    setSaved(`${plural(marker.save(), "mark")} in ${fileNameOf(name)}${without}`);
  }

  function status(): VNode | string {
    if (wasRefused && !name) return <b class="wrong">Type your name first. It names your file.</b>;
    if (wasRefused && invalid[0]) {
      const { id } = invalid[0];
      return (
        <b class="wrong">
          Not saved: the mark of <a href={linkTo(id, "mark")}>{id}</a> is not from 0 to{" "}
          {manualPoints}.
        </b>
      );
    }
    if (unsaved.length === 0) {
      return saved
        ? `Saved ${saved}. Put it in the course's marks folder, in place of your last one.`
        : "";
    }
    const count = `${plural(unsaved.length, "change")} not in your file yet.`;
    return hasUnstored() ? (
      <b class="wrong">{count} This browser keeps nothing, so save before you leave.</b>
    ) : (
      count
    );
  }

  return (
    <div class="save">
      <span role="status" class="quiet">
        {status()}
      </span>
      <label>
        Your name{" "}
        <input
          ref={nameBox}
          type="text"
          maxLength={LONGEST_NAME}
          value={marker.name}
          onInput={(event) => marker.choose({ name: event.currentTarget.value })}
          onKeyDown={(event) => event.key === "Enter" && save()}
        />
      </label>
      <button class="button primary" onClick={save}>
        Save my marks
      </button>
    </div>
  );
}
