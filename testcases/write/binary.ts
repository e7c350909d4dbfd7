import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = { title: "Write stores any bytes, zero too", about: "write", points: 2 };

export default function (fs: Fs): void {
  const story = new Story(fs);
  // The next two files get its blocks, which still hold its text.
  story.givenClosed("old", 256);
  story.delete("old");
  story.given("ant").write(0, Uint8Array.of(65, 0, 66, 255, 10, 0, 0, 67, 0));
  const cow = story.given("cow");
  cow.write(0, new Uint8Array(70));
  cow.write(70, new Uint8Array(70));
  story.given("bee").write(
    0,
    Uint8Array.from({ length: 250 }, (_, at) => (at * 37) % 256),
  );
  fs.state();
}
