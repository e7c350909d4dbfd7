import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = { title: "Seek moves by a distance", about: "seek", points: 2 };

export default function (fs: Fs): void {
  const story = new Story(fs);
  const notes = story.given("notes", 200);
  for (const by of [8, 16, 0, 1, -1, -16, 128, -72]) {
    notes.seek(by);
    notes.look();
  }
}
