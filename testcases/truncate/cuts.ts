import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = {
  title: "Truncating keeps the first bytes",
  about: "truncate",
  points: 4,
  lab: { truncate: true },
};

export default function (fs: Fs): void {
  const story = new Story(fs);
  const notes = story.given("notes", 40);
  for (const size of [40, 39, 10, 1]) {
    notes.truncate(size);
    fs.state();
  }
}
