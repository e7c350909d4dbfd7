import type { Fs } from "simplefs-grader";
import { Story, text } from "../_story.js";

export const meta = {
  title: "Each write goes on where the last ended",
  about: "write",
  points: 5,
  lab: { offsetAdvances: true },
};

export default function (fs: Fs): void {
  const story = new Story(fs);
  const notes = story.given("notes");
  notes.writeNext("hello, ");
  notes.writeNext("disk");
  fs.state();
  // Up to a block's edge, from it, and across the next.
  for (const data of [text("A", 53), text("b", 10), text("C", 100)]) notes.writeNext(data);
  fs.state();
}
