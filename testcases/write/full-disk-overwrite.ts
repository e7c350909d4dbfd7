import type { Fs } from "simplefs-grader";
import { Story, text } from "../_story.js";

export const meta = { title: "Overwriting needs no free block", about: "write", points: 2 };

export default function (fs: Fs): void {
  const story = new Story(fs);
  story.givenSevenLargeFiles();
  const notes = story.given("notes", 100);
  notes.write(0, text("A", 100));
  notes.write(60, text("b", 10));
  notes.write(90, text("C", 38));
  fs.state();
}
