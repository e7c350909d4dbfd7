import type { Fs } from "simplefs-grader";
import { Story, text } from "../_story.js";

export const meta = {
  title: "A write past 256 bytes changes nothing",
  about: "write",
  points: 3,
  lab: { shortTransfers: false, indirectBlock: false },
};

export default function (fs: Fs): void {
  const story = new Story(fs);
  const ant = story.given("ant");
  ant.write(0, text("A", 257));
  story.given("bee", 250).write(200, text("B", 57));
  story.given("cow", 40).write(30, text("C", 227));
  story.given("dog", 40).write(0, text("D", 1000));
  story.given("elk", 256).write(255, text("E", 2));
  story.given("fox", 128).write(128, text("F", 129));
  story.given("gnu", 200).write(200, text("G", 57));
  story.given("hen", 64).write(0, text("H", 257));
  fs.state();
  ant.write(0, "this fits");
  fs.state();
}
