import type { Fs } from "simplefs-grader";
import { Story, text } from "../_story.js";

export const meta = {
  title: "A file can grow to 1,216 bytes",
  about: "write",
  points: 4,
  lab: { indirectBlock: true },
};

export default function (fs: Fs): void {
  const story = new Story(fs);
  const notes = story.given("notes");
  notes.write(0, text("n", 1216));
  fs.state();
  notes.write(180, text("A", 30));
  notes.write(250, text("B", 200));
  notes.write(1150, text("C", 66));
  fs.state();
}
