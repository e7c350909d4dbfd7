import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = { title: "A deleted name is free again", about: "delete", points: 2 };

export default function (fs: Fs): void {
  const story = new Story(fs);
  story.givenClosed("ant");
  story.givenClosed("notes", 20);
  story.delete("notes");
  story.open("notes");
  story.create("notes");
  fs.state();

  // Now the name moves to another inode, and its old one still has it.
  story.delete("notes");
  story.delete("ant");
  story.givenClosed("notes", 10);
  fs.state();

  story.delete("notes");
  story.delete("notes");
  fs.state();
}
