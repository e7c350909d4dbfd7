import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = { title: "A file reads back as it was written", about: "read", points: 2 };

export default function (fs: Fs): void {
  const story = new Story(fs, meta.title);
  story.given("ant", 11).read(0, 11);
  story.given("bee", 100).read(0, 100);
  story.given("cow", 250).read(0, 250);
  story.given("dog", 1).read(0, 1);
  story.given("elk", 64).read(0, 64);
  story.given("fox", 192).read(0, 192);
}
