import type { Fs } from "simplefs-grader";
import { Story, text } from "../_story.js";

export const meta = {
  title: "A write that fails leaves the offset",
  about: "write",
  points: 2,
  lab: { offsetAdvances: true },
};

export default function (fs: Fs): void {
  const story = new Story(fs);
  story.givenFreeBlocks(2);
  const notes = story.given("notes");
  notes.writeNext(text("n", 128));
  notes.writeNext("no block is free");
  notes.showOffset();
  if (!fs.lab.shortTransfers) {
    notes.seek(-120);
    notes.writeNext(text("A", 150));
    notes.writeNext(text("B", story.limit));
    notes.look();
  }
}
