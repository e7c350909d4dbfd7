import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = { title: "Delete frees the inode and every block", about: "delete", points: 3 };

export default function (fs: Fs): void {
  const story = new Story(fs);
  story.givenClosed("ant", 250);
  story.givenClosed("bee", 20);
  story.givenClosed("cow");
  story.givenClosed("dog", 64);
  story.givenClosed("elk", 129);
  story.givenClosed("gnu", 128);
  story.givenClosed("hen", 192);
  const fox = story.given("fox", 20);
  for (const name of ["cow", "ant", "elk", "hen", "dog", "gnu", "bee"]) {
    story.delete(name);
    fs.state();
  }
  fox.look();
}
