import type { Fs } from "simplefs-grader";
import { Story, text } from "../_story.js";

export const meta = {
  title: "An indirect block may have held anything",
  about: "write",
  points: 2,
  lab: { indirectBlock: true },
  hidden: true,
};

export default function (fs: Fs): void {
  const story = new Story(fs);
  story.givenClosed("old", 1000);
  story.delete("old");
  // Side by side, so that neither file's blocks are neighbours.
  const [ant, bee] = [story.given("ant", 150), story.given("bee", 190)];
  for (let step = 0; step < 5; step++) {
    ant.write(150 + 70 * step, text("A", 70));
    bee.write(190 + 64 * step, text("B", 64));
    fs.state();
  }
}
