import type { Fs } from "simplefs-grader";
import { NAMES, Story, text } from "../_story.js";

export const meta = { title: "A file takes just the blocks it needs", about: "write", points: 2 };

export default function (fs: Fs): void {
  const story = new Story(fs);
  [63, 64, 65, 128, 129, 192, 255, 256].forEach((size, index) => {
    const name = NAMES[index]!;
    story.given(name).write(0, text(name[0]!, size));
  });
  fs.state();
}
