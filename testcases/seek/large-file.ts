import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = {
  title: "Seek reaches all of a large file",
  about: "seek",
  points: 1,
  lab: { indirectBlock: true },
};

export default function (fs: Fs): void {
  const story = new Story(fs);
  const notes = story.given("notes", 1216);
  for (const by of [264, 720, -800]) {
    notes.seek(by);
    notes.look();
  }
  for (const by of [1033, 1032, 1, -1216]) notes.seek(by);
  notes.look();
}
