import type { Fs } from "simplefs-grader";
import { NAMES, Story } from "../_story.js";

export const meta = { title: "A ninth file is refused", about: "create", points: 2 };

export default function (fs: Fs): void {
  const story = new Story(fs);
  for (const name of NAMES) story.create(name);
  story.create("ibis");
  story.create("jay");
  fs.state();
}
