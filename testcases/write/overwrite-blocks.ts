import type { Fs } from "simplefs-grader";
import { Story, text } from "../_story.js";

export const meta = { title: "Overwriting can cross block edges", about: "write", points: 1 };

export default function (fs: Fs): void {
  const story = new Story(fs);
  story.given("ant", 250).write(60, text("A", 8));
  story.given("bee", 250).write(60, text("B", 80));
  story.given("cow", 250).write(30, text("C", 200));
  story.given("dog", 192).write(64, text("D", 64));
  story.given("elk", 250).write(0, text("E", 100));
  story.given("fox", 192).write(140, text("F", 8));
  // With an indirect block each, seven such files are more than the disk holds.
  story
    .given("gnu", fs.lab.indirectBlock ? 192 : 256)
    .write(fs.lab.indirectBlock ? 120 : 190, text("G", 30));
  fs.state();
}
