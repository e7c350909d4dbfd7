import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = {
  title: "A name that exists is refused, its own too",
  about: "rename",
  points: 3,
  lab: { rename: true },
};

export default function (fs: Fs): void {
  const story = new Story(fs);
  for (const name of ["ant", "bee", "cow"]) story.givenClosed(name, 10);
  for (const name of ["ant", "cow", "bee"]) story.rename("bee", name);
  fs.state();
  story.rename("bee", "dog");
  fs.state();
}
