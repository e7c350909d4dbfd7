import type { Fs } from "simplefs-grader";
import { Story, text } from "../_story.js";

export const meta = {
  title: "Short writes from every kind of place",
  about: "write",
  points: 2,
  lab: { shortTransfers: true },
  hidden: true,
};

export default function (fs: Fs): void {
  const story = new Story(fs);
  story.givenFreeBlocks(2);
  const starts = [
    [0, 0],
    [10, 10],
    [63, 63],
    [64, 64],
    [64, 10],
    [100, 100],
  ] as const;
  for (const [size, offset] of starts) {
    const notes = story.given("notes", size);
    notes.write(offset, text("N", 129 - offset));
    fs.state();
    notes.close();
    story.delete("notes");
  }
  story.givenClosed("notes", 128);
  story.delete("ant");
  story.given("ant", 192).write(190, "two fit");
  fs.state();
}
