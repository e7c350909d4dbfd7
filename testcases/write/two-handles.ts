import type { Fs } from "simplefs-grader";
import { Story, text } from "../_story.js";

export const meta = {
  title: "A write builds on what other handles wrote",
  about: "write",
  points: 1,
};

export default function (fs: Fs): void {
  const story = new Story(fs);
  const first = story.given("notes", 20);
  const second = story.open("notes");
  // They take turns with no seek between, in which a solution might look at the file again.
  second.write(8, "TWO.");
  first.write(0, text("A", 40));
  second.write(8, "two.");
  fs.state();
  first.write(0, "one.");
  second.write(8, text("B", 150));
  first.write(0, "ONE.");
  fs.state();
  first.write(0, text("c", 200));
  second.write(8, "TWO.");
  fs.state();
  // The next file may get the same inode, handle and block.
  for (const file of [second, first]) file.close();
  story.delete("notes");
  story.given("log").write(0, "hello");
  fs.state();
}
