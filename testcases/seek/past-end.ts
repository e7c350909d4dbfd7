import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = { title: "Seek cannot pass the end of the file", about: "seek", points: 3 };

export default function (fs: Fs): void {
  const story = new Story(fs);
  const notes = story.given("notes", 40);
  notes.seek(41);
  notes.look();
  notes.seek(24);
  // In too few bits, the last three look like no move at all.
  for (const by of [17, 40, 232, 233, 256, 2 ** 16, 2 ** 30]) notes.seek(by);
  notes.look();
  // The next file may get the same inode and handle.
  notes.close();
  story.delete("notes");
  story.given("empty").seek(1);
  story.given("block", 64).seek(65);
  story.given("large", 250).seek(256);
  fs.state();
  story.given("middle", 100).seek(128);
  story.given("full", 256).seek(257);
}
