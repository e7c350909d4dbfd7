import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = {
  title: "Any name that no file has will do",
  about: "rename",
  points: 2,
  lab: { rename: true },
  hidden: true,
};

export default function (fs: Fs): void {
  const story = new Story(fs);
  for (const name of ["old", "note", "a", "b", "c", "d", "e", "f"]) story.givenClosed(name, 10);
  // With every inode in use.
  story.rename("a", "notes");
  story.rename("f", "a");
  story.rename("b", "Note");
  story.delete("old");
  story.rename("c", "old");
  story.rename("d", "note");
  fs.state();
}
