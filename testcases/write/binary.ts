import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = { title: "Write stores any bytes, zero too", about: "write", points: 2 };

export default function (fs: Fs): void {
  const story = new Story(fs);
  story.given("ant").write(0, Uint8Array.of(65, 0, 66, 255, 10, 0, 0, 67, 0));
  story.given("bee").write(
    0,
    Uint8Array.from({ length: 250 }, (_, at) => (at * 37) % 256),
  );
  story.given("cow").write(0, new Uint8Array(70));
  fs.state();
}
