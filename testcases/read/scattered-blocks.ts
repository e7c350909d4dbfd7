import type { Fs } from "simplefs-grader";
import { Story, text } from "../_story.js";

export const meta = {
  title: "Reads follow the inode, afresh",
  about: "read",
  points: 1,
  hidden: true,
};

export default function (fs: Fs): void {
  const story = new Story(fs, meta.title);
  story.givenClosed("old", 40);
  const bee = story.given("bee", 40);
  story.delete("old");
  // Its blocks lie on both sides of bee's.
  const notes = story.given("notes", 150);
  notes.read(0, 150);
  bee.read(0, 40);
  notes.read(56, 16);
  notes.put(56, text("A", 16));
  notes.read(56, 16);
}
