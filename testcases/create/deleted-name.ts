import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = { title: "A deleted file leaves no trace", about: "create", points: 1 };

export default function (fs: Fs): void {
  const story = new Story(fs);
  story.create("cowbell");
  story.create("dog");
  story.delete("cowbell");
  // A name past the gap still exists. The deleted one does not, though its inode keeps it.
  story.create("dog");
  story.create("cowbell");
  story.delete("cowbell");
  story.create("elk");
  fs.state();
}
