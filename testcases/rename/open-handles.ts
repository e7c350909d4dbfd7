import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = {
  title: "Handles outlive a rename",
  about: "rename",
  points: 3,
  lab: { rename: true },
};

export default function (fs: Fs): void {
  const story = new Story(fs);
  const notes = story.given("notes", 40);
  const again = story.open("notes");
  notes.givenOffset(16);
  story.rename("notes", "memo");
  notes.look("the first handle");
  again.look("the second handle");
  notes.put(16, "SEEN");
  fs.state();
}
