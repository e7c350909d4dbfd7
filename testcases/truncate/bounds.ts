import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = {
  title: "Truncating cannot grow a file, or go below 0",
  about: "truncate",
  points: 3,
  lab: { truncate: true },
};

export default function (fs: Fs): void {
  const story = new Story(fs);
  const notes = story.given("notes", 100);
  notes.givenOffset(16);
  for (const size of [101, 128, 256, 100_000, -1, -64]) notes.truncate(size);
  notes.look();
  const empty = story.given("empty");
  empty.truncate(1);
  empty.truncate(0);
  fs.state();
  notes.truncate(99);
  fs.state();
}
