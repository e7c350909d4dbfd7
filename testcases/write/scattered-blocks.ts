import type { Fs } from "simplefs-grader";
import { Story, text } from "../_story.js";

export const meta = { title: "Files can grow side by side", points: 1, hidden: true };

export default function (fs: Fs): void {
  const story = new Story(fs);
  story.givenClosed("old", 120);
  const ant = story.given("ant", 40);
  const bee = story.given("bee", 40);
  // Its blocks come before the others, and still hold its bytes.
  story.delete("old");
  ant.write(30, text("A", 60));
  bee.write(30, text("B", 130));
  ant.write(50, text("c", 180));
  ant.write(100, text("D", 40));
  fs.state();
}
