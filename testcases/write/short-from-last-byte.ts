import type { Fs } from "simplefs-grader";
import { Story, text } from "../_story.js";

export const meta = {
  title: "A write from a block's last byte can run short",
  about: "write",
  points: 1,
  lab: { shortTransfers: false },
};

export default function (fs: Fs): void {
  const story = new Story(fs);
  story.givenFreeBlocks(3);
  const notes = story.given("notes", 63);
  // One byte goes into the old block, and the rest need three new ones, with two free.
  notes.write(63, text("A", 130));
  fs.state();
  notes.write(63, text("b", 64));
  notes.write(63, text("C", 130));
  notes.write(127, text("D", 66));
  notes.write(127, text("e", 64));
  notes.write(191, "FG");
  fs.state();
}
