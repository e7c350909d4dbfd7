import type { Fs } from "simplefs-grader";
import { Story, text } from "../_story.js";

export const meta = {
  title: "A write past 1,216 bytes changes nothing",
  about: "write",
  points: 3,
  lab: { indirectBlock: true, shortTransfers: false },
};

export default function (fs: Fs): void {
  const story = new Story(fs);
  const notes = story.given("notes");
  notes.write(0, text("A", 1217));
  notes.write(0, text("n", 40));
  notes.write(30, text("B", 1187));
  fs.state();
  notes.write(40, text("o", 1176));
  notes.write(1215, "CD");
  notes.write(1216, "E");
  fs.state();
}
