import type { Fs } from "simplefs-grader";
import { Story, text } from "../_story.js";

export const meta = { title: "Every handle sees a file grow", points: 1, hidden: true };

export default function (fs: Fs): void {
  const story = new Story(fs);
  const writer = story.given("notes");
  const reader = story.open("notes");
  writer.write(0, text("a", 100));
  reader.seek(80);
  reader.look("the other handle");
  reader.write(80, text("B", 100));
  writer.seek(160);
  writer.look("the first handle");
  writer.write(160, text("c", 40));
  fs.state();
}
