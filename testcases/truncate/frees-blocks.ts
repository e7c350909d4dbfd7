import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = {
  title: "Truncating frees just the spare blocks",
  about: "truncate",
  points: 4,
  lab: { truncate: true },
};

export default function (fs: Fs): void {
  const story = new Story(fs);
  story.givenClosed("log", 70);
  const notes = story.given("notes", 256);
  for (const size of [193, 192, 129, 64, 0]) {
    notes.truncate(size);
    fs.state();
  }
  story.given("mail", 250).truncate(0);
  fs.state();
}
