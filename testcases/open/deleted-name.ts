import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = { title: "A deleted file cannot be opened", about: "open", points: 1 };

export default function (fs: Fs): void {
  const story = new Story(fs);
  story.givenClosed("old");
  story.create("new");
  // Its inode keeps the name, and leaves a gap before the next.
  story.delete("old");
  story.open("old");
  // Its inode may now go to another file.
  story.create("spare");
  story.open("old");
  story.create("old");
  story.open("old");
  story.delete("spare");
  story.open("new");
}
