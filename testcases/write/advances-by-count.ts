import type { Fs } from "simplefs-grader";
import { Story, text } from "../_story.js";

export const meta = {
  title: "A short write moves by what it stored",
  about: "write",
  points: 2,
  lab: { offsetAdvances: true, shortTransfers: true },
};

export default function (fs: Fs): void {
  const story = new Story(fs);
  const large = story.given("large");
  large.writeNext(text("l", story.limit - 6));
  large.writeNext("only six fit");
  large.showOffset();
  large.close();
  story.delete("large");

  story.givenFreeBlocks(2);
  const notes = story.given("notes");
  notes.writeNext("hello");
  notes.writeNext(text("A", 150));
  notes.showOffset();
}
