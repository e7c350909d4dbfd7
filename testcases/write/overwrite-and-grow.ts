import type { Fs } from "simplefs-grader";
import { Story, text } from "../_story.js";

export const meta = { title: "A write can start inside and end beyond", about: "write", points: 2 };

export default function (fs: Fs): void {
  const story = new Story(fs);
  story.given("ant", 20).write(10, text("A", 30));
  story.given("bee", 50).write(40, text("B", 40));
  story.given("cow", 100).write(0, text("C", 150));
  story.given("dog", 60).write(30, text("D", 190));
  story.given("elk", 100).write(99, text("E", 2));
  story.given("fox", 100).write(50, text("F", 78));
  story.given("gnu", 128).write(64, text("G", 70));
  story.given("hen", 130).write(100, text("H", 156));
  fs.state();
}
