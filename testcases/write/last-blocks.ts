import type { Fs } from "simplefs-grader";
import { Story, text } from "../_story.js";

export const meta = { title: "The last free blocks can be used", about: "write", points: 2 };

export default function (fs: Fs): void {
  const story = new Story(fs);
  story.givenSevenLargeFiles();
  story.given("notes").write(0, text("N", 128));
  fs.state();
}
