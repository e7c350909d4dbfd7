import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = {
  title: "A read past the end reads nothing",
  about: "read",
  points: 2,
  lab: { shortTransfers: false },
};

export default function (fs: Fs): void {
  const story = new Story(fs, meta.title);
  const notes = story.given("notes", 100);
  notes.read(0, 8);
  notes.readAndShowBuffer(0, 101);
  notes.readAndShowBuffer(0, 200);
  notes.readAndShowBuffer(0, 300);
  notes.readAndShowBuffer(90, 11);
  notes.readAndShowBuffer(100, 1);
  story.given("empty").readAndShowBuffer(0, 1);
  story.given("block", 64).readAndShowBuffer(60, 5);
  story.given("large", 250).readAndShowBuffer(240, 17);
  for (const [name, size] of [
    ["two", 128],
    ["three", 192],
    ["full", 256],
  ] as const) {
    const file = story.given(name, size);
    file.readAndShowBuffer(0, size + 1);
    file.readAndShowBuffer(size - 6, 7);
    file.readAndShowBuffer(size, 1);
  }
}
