import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = { title: "A read fills only the bytes asked for", about: "read", points: 2 };

export default function (fs: Fs): void {
  const story = new Story(fs, meta.title);
  const notes = story.given("notes", 150);
  notes.readAndShowBuffer(0, 5);
  notes.readAndShowBuffer(0, 64);
  notes.readAndShowBuffer(0, 70);
  notes.readAndShowBuffer(0, 150);
  notes.readAndShowBuffer(8, 4);
  notes.readAndShowBuffer(56, 16);
}
