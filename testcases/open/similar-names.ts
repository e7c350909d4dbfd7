import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = { title: "Open needs the whole name", about: "open", points: 2 };

export default function (fs: Fs): void {
  const story = new Story(fs);
  story.create("note");
  story.create("draft.1");
  for (const name of ["not", "notes", "Note", "nose", "draft.2", "draft.", "ote"]) story.open(name);

  story.create("notes");
  story.create("not");
  for (const name of ["notes", "not", "note"]) story.open(name).put(0, `I am ${name}`);
  fs.state();
}
