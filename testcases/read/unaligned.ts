import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = { title: "A read can start and end anywhere", about: "read", points: 2 };

export default function (fs: Fs): void {
  const story = new Story(fs, meta.title);
  const notes = story.given("notes", 250);
  notes.read(0, 5);
  notes.read(8, 16);
  notes.read(24, 216);
  notes.read(56, 16);
  notes.read(56, 88);
  notes.read(136, 16);
  notes.read(240, 10);
}
