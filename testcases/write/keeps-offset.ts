import type { Fs } from "simplefs-grader";
import { Story, text } from "../_story.js";

export const meta = {
  title: "A write does not move the offset",
  about: "write",
  points: 2,
  lab: { offsetAdvances: false },
};

export default function (fs: Fs): void {
  const story = new Story(fs);
  const notes = story.given("notes");
  const write = (data: string): void => {
    fs.write(notes.handle, data);
    console.log(`write ${data.length} bytes`);
    notes.look();
  };
  write(text("a", 40));
  notes.givenOffset(8);
  write("HERE");
  write(text("B", 100));

  const outcome = fs.lab.shortTransfers ? "is cut short" : "fails";
  console.log(`a write that ${outcome} does not move it either`);
  fs.write(notes.handle, text("B", story.limit + 44));
  notes.look();
}
