import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = {
  title: "A missing file cannot be renamed",
  about: "rename",
  points: 2,
  lab: { rename: true },
};

export default function (fs: Fs): void {
  const story = new Story(fs);
  story.rename("ghost", "memo");
  story.givenClosed("notes", 20);
  story.givenClosed("old");
  story.delete("old");
  for (const name of ["ghost", "note", "Notes", "old"]) story.rename(name, "memo");
  story.rename("ghost", "ghost");
  fs.state();
  story.rename("notes", "memo");
  fs.state();
}
