import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = { title: "A missing file cannot be opened", about: "open", points: 1 };

export default function (fs: Fs): void {
  const story = new Story(fs);
  story.open("ghost");
  story.givenClosed("notes");
  story.open("ghost");

  const results = new Set(Array.from({ length: 20 }, () => fs.open("ghost")));
  console.log(`open "ghost" 20 more times: ${[...results].join(" ")}`);
  story.open("notes");
  fs.state();
}
