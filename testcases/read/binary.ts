import type { Fs } from "simplefs-grader";
import { draw, Story } from "../_story.js";

export const meta = { title: "Read gives any bytes, zero too", about: "read", points: 2 };

export default function (fs: Fs): void {
  const story = new Story(fs, meta.title);
  const small = story.given("ant", Uint8Array.of(65, 0, 66, 255, 10, 0, 0, 67, 0));
  // Into a buffer that is not zero already.
  small.read(0, 9, "_");
  // Its second block is all zeros.
  const large = story.given(
    "bee",
    Uint8Array.from({ length: 150 }, (_, at) =>
      at % 16 === 0 || (at >= 64 && at < 128) ? 0 : draw(256),
    ),
  );
  large.read(0, 150, "_");
  large.read(60, 10);
}
