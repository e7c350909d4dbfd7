import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = {
  title: "A read stops at the end, and counts",
  about: "read",
  points: 4,
  lab: { shortTransfers: true },
};

export default function (fs: Fs): void {
  const story = new Story(fs, meta.title);
  const notes = story.given("notes", 100);
  notes.readAndShowBuffer(0, 10);
  notes.readAndShowBuffer(0, 101);
  notes.readAndShowBuffer(90, 11);
  notes.readAndShowBuffer(60, 300);
  notes.readAndShowBuffer(99, 64);
  story.given("block", 64).readAndShowBuffer(60, 5);
  story.given("full", story.limit).readAndShowBuffer(story.limit - 6, 7);
}
