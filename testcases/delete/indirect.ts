import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = {
  title: "Delete frees the indirect block too",
  about: "delete",
  points: 3,
  lab: { indirectBlock: true },
};

export default function (fs: Fs): void {
  const story = new Story(fs);
  story.givenClosed("ant", 193);
  story.givenClosed("bee", 1216);
  story.givenClosed("cow", 192);
  for (const name of ["ant", "bee", "cow"]) {
    story.delete(name);
    fs.state();
  }
}
