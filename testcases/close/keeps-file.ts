import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = { title: "Closing leaves the file on the disk", about: "close", points: 2 };

export default function (fs: Fs): void {
  const story = new Story(fs);
  story.given("notes", 40).close();
  story.given("empty").close();
  fs.state();
  story.open("notes");
  story.open("empty");
  story.reopenLastHandle("notes");
}
