import type { Fs } from "simplefs-grader";
import { NAMES, Story } from "../_story.js";

export const meta = { title: "Each handle leads to its own file", about: "open", points: 2 };

export default function (fs: Fs): void {
  const story = new Story(fs);
  for (const name of NAMES) story.create(name);
  // In another order, so that no handle has its file's inode number.
  const files = NAMES.toReversed().map((name) => story.open(name));
  for (const file of files) file.put(0, `I am ${file.name}`);
  fs.state();
}
