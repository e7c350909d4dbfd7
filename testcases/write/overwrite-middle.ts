import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = { title: "Overwriting keeps the size", about: "write", points: 3 };

export default function (fs: Fs): void {
  const story = new Story(fs);
  story.given("notes", 50).write(10, "WXYZ");
  story.given("log", 50).write(0, "WXYZ");
  story.given("mail", 50).write(46, "WXYZ");
  fs.state();
}
