import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = {
  title: "Each read goes on where the last ended",
  about: "read",
  points: 5,
  lab: { offsetAdvances: true },
};

export default function (fs: Fs): void {
  const story = new Story(fs, meta.title);
  const notes = story.given("notes", 150);
  for (const nbytes of [8, 8, 48, 4, 70]) notes.readNext(nbytes);
  notes.seek(-16);
  notes.readNext(28);
  notes.showOffset();
}
