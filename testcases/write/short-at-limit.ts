import type { Fs } from "simplefs-grader";
import { Story, text } from "../_story.js";

export const meta = {
  title: "A write stops at the largest size",
  about: "write",
  points: 4,
  lab: { shortTransfers: true },
};

export default function (fs: Fs): void {
  const story = new Story(fs);
  const notes = story.given("notes");
  notes.write(0, text("n", story.limit + 1));
  notes.write(story.limit - 1, "AB");
  notes.write(story.limit - 70, text("C", 100));
  fs.state();
  notes.close();
  story.delete("notes");
  story.given("log", 40).write(30, text("D", 2000));
  fs.state();
}
