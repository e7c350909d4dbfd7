import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = { title: "A few bytes go into one block", about: "write", points: 2 };

export default function (fs: Fs): void {
  const story = new Story(fs);
  story.given("notes").write(0, "hello, disk");
  story.given("one").write(0, "!");
  fs.state();
}
