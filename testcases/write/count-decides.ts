import type { Fs } from "simplefs-grader";
import { Story, text } from "../_story.js";

export const meta = {
  title: "Write takes nbytes, not the whole buffer",
  about: "write",
  points: 1,
};

export default function (fs: Fs): void {
  const story = new Story(fs);
  for (const [name, nbytes] of [
    ["ant", 5],
    ["bee", 70],
  ] as const) {
    const { handle } = story.given(name);
    console.log(
      `write the first ${nbytes} bytes of 100: ${fs.write(handle, text("A", 100), nbytes)}`,
    );
  }
  fs.state();
}
