import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = {
  title: "A write moves only its own handle",
  about: "write",
  points: 2,
  lab: { offsetAdvances: true },
  hidden: true,
};

export default function (fs: Fs): void {
  const story = new Story(fs);
  const first = story.given("notes", 40);
  const second = story.open("notes");
  second.givenOffset(8);
  first.writeNext("ONE.");
  second.writeNext("TWO.");
  first.writeNext("one.");
  second.writeNext("two.");
  fs.state();
}
