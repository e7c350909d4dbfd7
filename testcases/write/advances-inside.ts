import type { Fs } from "simplefs-grader";
import { Story, text } from "../_story.js";

export const meta = {
  title: "Overwriting moves the offset by its length",
  about: "write",
  points: 3,
  lab: { offsetAdvances: true },
};

export default function (fs: Fs): void {
  const story = new Story(fs);
  const notes = story.given("notes", 150);
  notes.givenOffset(8);
  notes.writeNext("FIRST...");
  notes.look();
  notes.writeNext(text("B", 64));
  notes.look();
  notes.seek(-16);
  notes.writeNext("BACK");
  fs.state();
}
