import type { Fs } from "simplefs-grader";
import { NAMES } from "../_story.js";

export const meta = { title: "A new file is empty, in its own inode", about: "create", points: 2 };

export default function (fs: Fs): void {
  for (const name of NAMES) {
    const result = fs.create(name);
    const isRight = result >= 0 && result === fs.inodeOf(name);
    console.log(`create "${name}": ${isRight ? "its inode's number" : result}`);
    if (name === NAMES[0]) fs.state();
  }
  fs.state();
}
