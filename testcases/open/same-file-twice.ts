import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = { title: "Two handles share a file, not an offset", about: "open", points: 2 };

export default function (fs: Fs): void {
  const story = new Story(fs);
  const first = story.given("notes", 40);
  first.givenOffset(8);
  const second = story.open("notes");
  console.log(`the handles differ: ${first.handle !== second.handle}`);
  second.givenOffset(24);
  first.look("the first handle");
  second.look("the second handle");

  second.put(24, "SEEN");
  first.givenOffset(24);
  first.look("the first handle");
}
