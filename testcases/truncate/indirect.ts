import type { Fs } from "simplefs-grader";
import { Story, text } from "../_story.js";

export const meta = {
  title: "At 192 bytes the indirect block goes too",
  about: "truncate",
  points: 3,
  lab: { truncate: true, indirectBlock: true },
};

export default function (fs: Fs): void {
  const story = new Story(fs);
  const notes = story.given("notes", 1216);
  for (const size of [1153, 1152, 300, 193, 192]) {
    notes.truncate(size);
    fs.state();
  }
  notes.put(192, text("A", 200));
  notes.truncate(10);
  fs.state();
}
