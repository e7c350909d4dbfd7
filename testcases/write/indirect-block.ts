import type { Fs } from "simplefs-grader";
import { Story, text } from "../_story.js";

export const meta = {
  title: "The 193rd byte takes two blocks",
  about: "write",
  points: 5,
  lab: { indirectBlock: true },
};

export default function (fs: Fs): void {
  const story = new Story(fs);
  const notes = story.given("notes");
  notes.write(0, text("n", 192));
  fs.state();
  notes.write(192, "!");
  fs.state();
  notes.write(193, text("A", 63));
  notes.write(256, "?");
  story.given("log").write(0, text("l", 193));
  story.given("mail", 100).write(50, text("M", 300));
  fs.state();
}
