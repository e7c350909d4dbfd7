import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = { title: "Seek cannot go below 0", about: "seek", points: 2 };

export default function (fs: Fs): void {
  const story = new Story(fs);
  const notes = story.given("notes", 40);
  notes.seek(-1);
  notes.look();
  notes.seek(16);
  // In too few bits, the last three look like no move at all.
  for (const by of [-17, -40, -256, -(2 ** 16), -(2 ** 30)]) notes.seek(by);
  notes.look();
}
