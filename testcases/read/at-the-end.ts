import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = {
  title: "A read at the end returns 0",
  about: "read",
  points: 2,
  lab: { shortTransfers: true },
};

export default function (fs: Fs): void {
  const story = new Story(fs, meta.title);
  const notes = story.given("notes", 100);
  notes.read(92, 8);
  notes.readAndShowBuffer(100, 1);
  story.given("empty").readAndShowBuffer(0, 10);
  story.given("block", 64).readAndShowBuffer(64, 64);
  story.given("full", story.limit).readAndShowBuffer(story.limit, 1);
}
