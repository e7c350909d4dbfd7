import type { Fs } from "simplefs-grader";
import { NAMES, Story } from "../_story.js";

export const meta = { title: "A ninth file is refused", about: "create", points: 2 };

export default function (fs: Fs): void {
  const story = new Story(fs);
  for (const name of NAMES) story.create(name);
  story.create("ibis");
  story.delete("ghost");
  story.create("jay");
  fs.state();
  // A refusal does not last: there is room for one again.
  story.delete("cow");
  story.create("jay");
  story.create("ibis");
  fs.state();
}
