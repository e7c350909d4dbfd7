import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = { title: "A deleted file cannot be opened", about: "open", points: 1 };

export default function (fs: Fs): void {
  const story = new Story(fs);
  story.givenClosed("old");
  story.givenClosed("new");
  // Its inode keeps the name, and leaves a gap before the next.
  story.delete("old");
  story.open("old");
  story.open("new");
}
