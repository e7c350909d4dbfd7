import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = {
  title: "A read that fails leaves the offset",
  about: "read",
  points: 2,
  lab: { offsetAdvances: true, shortTransfers: false },
};

export default function (fs: Fs): void {
  const story = new Story(fs, meta.title);
  const notes = story.given("notes", 100);
  for (const nbytes of [16, 85, 300, 8, 76, 1]) notes.readNext(nbytes);
  notes.showOffset();
}
