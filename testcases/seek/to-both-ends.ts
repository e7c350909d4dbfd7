import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = { title: "Seek can reach 0 and the size", about: "seek", points: 2 };

export default function (fs: Fs): void {
  const story = new Story(fs);
  for (const [name, size] of [
    ["ant", 40],
    ["bee", 64],
    ["cow", 256],
  ] as const) {
    const file = story.given(name, size);
    file.seek(size);
    file.seek(0);
    file.seek(-size);
    file.look();
  }
  story.given("empty").seek(0);
  // Doing nothing would bring each of those back to its start too.
  const notes = story.given("notes", 40);
  notes.seek(8);
  notes.look();
}
