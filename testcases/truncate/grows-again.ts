import type { Fs } from "simplefs-grader";
import { Story, text } from "../_story.js";

export const meta = {
  title: "A truncated file can grow again",
  about: "truncate",
  points: 2,
  lab: { truncate: true },
  hidden: true,
};

export default function (fs: Fs): void {
  const story = new Story(fs);
  story.givenFreeBlocks(3);
  const notes = story.given("notes", 190);
  notes.truncate(70);
  notes.put(70, text("A", 120));
  fs.state();
  notes.truncate(0);
  notes.put(0, text("b", 192));
  fs.state();
}
