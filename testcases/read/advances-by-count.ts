import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = {
  title: "A short read moves by what it read",
  about: "read",
  points: 2,
  lab: { offsetAdvances: true, shortTransfers: true },
};

export default function (fs: Fs): void {
  const story = new Story(fs, meta.title);
  const notes = story.given("notes", 100);
  for (const nbytes of [60, 60, 60]) {
    notes.readNext(nbytes);
    notes.showOffset();
  }
}
