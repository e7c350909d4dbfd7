import type { Fs } from "simplefs-grader";
import { Story, text } from "../_story.js";

export const meta = {
  title: "Every handle sees a file grow",
  about: "seek",
  points: 1,
  hidden: true,
};

export default function (fs: Fs): void {
  const story = new Story(fs);
  const writer = story.given("notes");
  const reader = story.open("notes");
  writer.put(0, text("a", 40));
  reader.seek(8);
  writer.put(40, text("a", 100).slice(40));
  reader.seek(72);
  reader.look("the other handle");
  writer.seek(-40);
  reader.put(100, text("B", 80));
  writer.seek(164);
  writer.look("the first handle");
  writer.put(180, text("c", 20));
  fs.state();
}
