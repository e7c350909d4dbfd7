import type { Fs } from "simplefs-grader";
import { Story, text } from "../_story.js";

export const meta = {
  title: "A write short of blocks changes nothing",
  about: "write",
  points: 2,
  lab: { shortTransfers: false },
};

export default function (fs: Fs): void {
  const story = new Story(fs);
  story.givenSevenLargeFiles();
  const notes = story.given("notes");
  notes.write(0, text("A", 150));
  notes.write(0, text("B", 250));
  fs.state();

  // One block is left, and this write needs two, after it has covered some old bytes.
  notes.write(0, text("n", 40));
  notes.write(10, text("C", 150));
  fs.state();
}
