import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = { title: "A name that exists is refused", about: "create", points: 2 };

export default function (fs: Fs): void {
  const story = new Story(fs);
  story.givenClosed("ant", 20);
  story.given("bee", 20);
  story.givenClosed("cowbell");
  for (const name of ["ant", "bee", "cowbell"]) story.create(name);
  fs.state();
  story.create("dog");
  fs.state();
}
