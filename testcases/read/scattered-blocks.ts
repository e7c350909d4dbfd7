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
  story.givenFreeBlocksFarApart();
  const notes = story.given("notes", 128);
  notes.read(56, 16);
  // No two of its blocks are neighbours, and each new one comes before the last.
  story.delete("elk");
  notes.put(128, text("A", 64));
  story.delete("bee");
  notes.put(192, text("b", 58));
  notes.read(0, 250);
  notes.read(120, 16);
  notes.read(184, 16);
  notes.put(184, text("C", 16));
  notes.read(184, 16);
}
