import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = { title: "Seek cannot pass the end of the file", about: "seek", points: 3 };

export default function (fs: Fs): void {
  const story = new Story(fs);
  const notes = story.given("notes", 40);
  notes.seek(41);
  notes.look();
  notes.seek(24);
  for (const by of [17, 40, 232, 233, 100_000]) notes.seek(by);
  notes.look();
  story.given("empty").seek(1);
  story.given("block", 64).seek(65);
  story.given("large", 250).seek(256);
  fs.state();
  story.given("middle", 100).seek(128);
  story.given("full", 256).seek(257);
}
