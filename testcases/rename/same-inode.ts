import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = {
  title: "A renamed file keeps its inode and bytes",
  about: "rename",
  points: 4,
  lab: { rename: true },
};

export default function (fs: Fs): void {
  const story = new Story(fs);
  story.givenClosed("log", 20);
  story.givenClosed("notes", 100);
  const inode = fs.inodeOf("notes");
  story.rename("notes", "minutes");
  console.log(`in the same inode: ${fs.inodeOf("minutes") === inode}`);
  fs.state();
  story.rename("minutes", "m");
  fs.state();
}
