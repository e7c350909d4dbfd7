import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = {
  title: "A read does not move the offset",
  about: "read",
  points: 2,
  lab: { offsetAdvances: false },
};

export default function (fs: Fs): void {
  const story = new Story(fs, meta.title);
  const notes = story.given("notes", 150);
  const read = (nbytes: number): void => {
    fs.read(notes.handle, new Uint8Array(400), nbytes);
    console.log(`try to read ${nbytes} bytes`);
    notes.look();
  };
  read(8);
  notes.givenOffset(16);
  read(8);
  read(100);
  read(300);
  notes.read(16, 8);
  fs.state();
}
