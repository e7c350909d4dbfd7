import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = {
  title: "A read moves only its own handle",
  about: "read",
  points: 2,
  lab: { offsetAdvances: true },
  hidden: true,
};

export default function (fs: Fs): void {
  const story = new Story(fs, meta.title);
  const first = story.given("notes", 100);
  const second = story.open("notes");
  const other = story.given("log", 100);
  for (const file of [first, first, second, other, first, second, other]) file.readNext(8);
  fs.state();
}
