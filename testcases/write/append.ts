import type { Fs } from "simplefs-grader";
import { Story, text } from "../_story.js";

export const meta = { title: "Writing at the end makes a file longer", about: "write", points: 2 };

export default function (fs: Fs): void {
  const story = new Story(fs);
  const notes = story.given("notes", 10);
  notes.write(10, text("A", 20));
  notes.write(30, text("b", 34));
  notes.write(64, text("C", 64));
  notes.write(128, text("d", 1));
  notes.write(129, text("E", 70));
  notes.write(199, text("f", 57));

  // Into three new blocks at once, from the middle of a block and from its edge.
  story.given("log", 60).write(60, text("G", 150));
  story.given("mail", 64).write(64, text("H", 192));
  story.given("todo", 192).write(192, text("I", 10));
  fs.state();
}
