import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = { title: "A file reads back as it was written", points: 2 };

export default function (fs: Fs): void {
  const story = new Story(fs);
  story.given("ant", 11).read(0, 11);
  story.given("bee", 100).read(0, 100);
  story.given("cow", 250).read(0, 250);
  fs.state();
}
