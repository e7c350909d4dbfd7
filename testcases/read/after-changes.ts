import type { Fs } from "simplefs-grader";
import { Story, text } from "../_story.js";

export const meta = { title: "A read sees the file as it is now", about: "read", points: 1 };

export default function (fs: Fs): void {
  const story = new Story(fs, meta.title);
  const first = story.given("notes", 40);
  const second = story.open("notes");
  // With no seek between, in which a solution might look at the file again.
  second.read(0, 16);
  first.put(0, text("A", 16));
  second.read(0, 16);
  second.readAndShowBuffer(0, 100);
  first.read(0, 16);
  second.put(0, text("b", 110));
  first.read(0, 100);
  // The next file may get the same inode, handle and block.
  for (const file of [second, first]) file.close();
  story.delete("notes");
  const log = story.given("log");
  log.readAndShowBuffer(0, 8);
  log.put(0, text("l", 16));
  log.read(0, 16);
  log.readAndShowBuffer(0, 17);
}
