import type { Fs } from "simplefs-grader";
import { Story, text } from "../_story.js";

export const meta = {
  title: "The last block's room needs no free block",
  about: "write",
  points: 1,
};

export default function (fs: Fs): void {
  const story = new Story(fs);
  story.givenFreeBlocks(fs.lab.indirectBlock ? 5 : 4);
  const notes = story.given("notes", 192);
  // This takes the disk's last block, and the others stay within it.
  notes.write(192, "!");
  notes.write(192, "WXYZ");
  notes.write(196, text("A", 20));
  notes.write(180, text("b", 76));
  fs.state();
}
