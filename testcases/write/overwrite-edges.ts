import type { Fs } from "simplefs-grader";
import { Story, text } from "../_story.js";

export const meta = {
  title: "Overwriting at every block edge",
  about: "write",
  points: 2,
  hidden: true,
};

export default function (fs: Fs): void {
  const story = new Story(fs);
  const notes = story.given("notes", 250);
  let turn = 0;
  for (const offset of [0, 1, 63, 64, 65, 127, 128, 191, 192, 249]) {
    const ends = [offset + 1, 64, 65, 128, 191, 193, 250].filter((end) => end > offset);
    // The longest goes first, so that each write lands on other bytes than its own.
    for (const end of new Set(ends.toSorted((a, b) => b - a))) {
      notes.write(
        offset,
        "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
          .repeat(11)
          .slice(turn++ % 26)
          .slice(0, end - offset),
      );
      fs.state();
    }
  }

  // Zeros replace old bytes, the bytes around an old zero stay, and so do those past nbytes.
  story.given("ant", 90).write(0, new Uint8Array(72));
  story.given("bee", Uint8Array.of(0, 69, 0, 200, 70, 71, 0, 72, 73)).write(4, "ab");
  const { handle } = story.given("cow", 40);
  console.log(`write the first 4 bytes of 100: ${fs.write(handle, text("C", 100), 4)}`);
  fs.state();
}
