import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = {
  title: "Names that are only alike are different",
  about: "create",
  points: 2,
};

export default function (fs: Fs): void {
  const story = new Story(fs);
  for (const name of ["note", "notes", "not", "Note", "draft.1", "draft.2", "nose", "etno"])
    story.create(name);
  fs.state();
}
