import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = { title: "Delete needs the whole name", about: "delete", points: 2 };

export default function (fs: Fs): void {
  const story = new Story(fs);
  story.delete("ghost");
  story.givenClosed("note", 20);
  story.givenClosed("draft.1", 20);
  for (const name of ["ghost", "not", "notes", "Note", "nose", "draft.2"]) story.delete(name);
  fs.state();
  story.delete("note");
  fs.state();
}
