import type { Fs } from "simplefs-grader";
import { draw, Story } from "../_story.js";

export const meta = {
  title: "Reading at every block edge",
  about: "read",
  points: 2,
  hidden: true,
};

export default function (fs: Fs): void {
  const story = new Story(fs, meta.title);
  const notes = story.given(
    "notes",
    Uint8Array.from({ length: 256 }, () => 65 + draw(26)),
  );
  for (const offset of [0, 1, 63, 64, 65, 127, 128, 191, 192, 255]) {
    const ends = [offset + 1, offset + 64, 64, 65, 128, 191, 192, 193, 256];
    for (const end of new Set(ends))
      if (end > offset && end <= 256) notes.read(offset, end - offset);
  }
  // Up to the last byte of shorter files.
  for (const size of [40, 64, 100, 128, 150, 192, 230]) {
    const file = story.given(`s${size}`, size);
    for (const offset of new Set([10, size - 1, (size - 1) & ~63]))
      file.read(offset, size - offset);
  }
}
