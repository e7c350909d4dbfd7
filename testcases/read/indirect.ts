import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = {
  title: "Reads go through the indirect block",
  about: "read",
  points: 4,
  lab: { indirectBlock: true },
};

export default function (fs: Fs): void {
  const story = new Story(fs, meta.title);
  story.givenClosed("old", 100);
  const log = story.given("log", 200);
  story.delete("old");
  const notes = story.given("notes", 1216);
  log.read(184, 16);
  for (const [offset, nbytes] of [
    [192, 8],
    [184, 16],
    [248, 16],
    [100, 500],
    [1200, 16],
  ] as const) {
    notes.read(offset, nbytes);
  }
  notes.read(0, 1216);
  notes.readAndShowBuffer(1210, 7);
}
