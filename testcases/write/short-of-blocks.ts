import type { Fs } from "simplefs-grader";
import { Story, text } from "../_story.js";

export const meta = {
  title: "A write uses the blocks that there are",
  about: "write",
  points: 4,
  lab: { shortTransfers: true },
};

export default function (fs: Fs): void {
  const story = new Story(fs);
  story.givenFreeBlocks(2);
  const notes = story.given("notes");
  notes.write(0, text("A", 150));
  fs.state();
  // No block is free, but the last has room.
  notes.write(100, text("b", 50));
  notes.write(127, "CD");
  fs.state();
}
