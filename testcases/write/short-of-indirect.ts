import type { Fs } from "simplefs-grader";
import { Story, text } from "../_story.js";

export const meta = {
  title: "A last free block cannot be the fourth",
  about: "write",
  points: 2,
  lab: { shortTransfers: true, indirectBlock: true },
};

export default function (fs: Fs): void {
  const story = new Story(fs);
  story.givenFreeBlocks(4);
  const notes = story.given("notes");
  // The block that is left could be the indirect one or the fourth, and the file needs both.
  notes.write(0, text("n", 250));
  notes.write(192, "!");
  fs.state();
  story.delete("ant");
  notes.write(192, text("A", 300));
  fs.state();
}
