import type { Fs } from "simplefs-grader";
import { Story, text } from "../_story.js";

export const meta = {
  title: "A write that is one block short fails",
  about: "write",
  points: 2,
  lab: { shortTransfers: false },
};

export default function (fs: Fs): void {
  const story = new Story(fs);
  story.givenThreeFreeBlocks();
  const notes = story.given("notes");
  // The file takes the free blocks one by one. Each time, it cannot have a fourth.
  notes.write(0, text("A", 193));
  notes.put(0, text("n", 40));
  notes.write(40, text("B", 200));
  notes.put(40, text("o", 60));
  notes.write(100, text("C", 150));
  notes.put(100, text("p", 50));
  notes.write(150, text("D", 43));
  fs.state();
}
