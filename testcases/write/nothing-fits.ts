import type { Fs } from "simplefs-grader";
import { Story, text } from "../_story.js";

export const meta = {
  title: "A write with no room at all fails",
  about: "write",
  points: 3,
  lab: { shortTransfers: true },
};

export default function (fs: Fs): void {
  const story = new Story(fs);
  const full = story.given("full", story.limit);
  full.write(story.limit, "!");
  full.close();
  story.delete("full");

  story.givenFreeBlocks(2);
  const notes = story.given("notes");
  notes.write(0, text("n", 128));
  notes.write(128, "!");
  notes.write(128, text("A", 100));
  fs.state();
}
