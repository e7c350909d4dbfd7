import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = { title: "Seek cannot go below 0", about: "seek", points: 2 };

export default function (fs: Fs): void {
  const story = new Story(fs);
  const notes = story.given("notes", 40);
  notes.seek(-1);
  notes.look();
  notes.seek(16);
  for (const by of [-17, -40, -100_000]) notes.seek(by);
  notes.look();
}
