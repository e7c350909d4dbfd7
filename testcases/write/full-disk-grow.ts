import type { Fs } from "simplefs-grader";
import { Story, text } from "../_story.js";

export const meta = { title: "A full disk refuses a new block", points: 2 };

export default function (fs: Fs): void {
  const story = new Story(fs);
  story.givenSevenLargeFiles();
  const notes = story.given("notes", 100);
  notes.write(100, text("A", 29));
  notes.write(100, text("B", 150));
  fs.state();
}
