import type { Fs } from "simplefs-grader";
import { Story, text } from "../_story.js";

export const meta = {
  title: "A write must have its indirect block too",
  about: "write",
  points: 4,
  lab: { indirectBlock: true, shortTransfers: false },
};

export default function (fs: Fs): void {
  const story = new Story(fs);
  story.givenFreeBlocks(4);
  const notes = story.given("notes");
  notes.write(0, text("A", 193));
  notes.write(0, text("n", 192));
  notes.write(192, "!");
  notes.write(100, text("B", 100));
  fs.state();

  // Four are free now: the indirect block and three for data, and no second indirect one.
  story.delete("ant");
  notes.write(192, text("C", 193));
  notes.write(192, text("d", 64));
  notes.write(200, text("E", 185));
  fs.state();
  notes.write(256, text("f", 128));
  notes.write(150, text("G", 234));
  fs.state();
}
