import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = { title: "A file opens at offset 0", about: "open", points: 2 };

export default function (fs: Fs): void {
  const story = new Story(fs);
  const notes = story.given("notes", 40);
  notes.givenOffset(16);
  notes.close();
  story.open("notes").look();

  // However handles are chosen, every one of them has now been used and moved.
  console.log('open "notes", seek by 8 and close it, 20 times');
  for (let turn = 0; turn < 20; turn++) {
    const handle = fs.open("notes");
    fs.seek(handle, 8);
    fs.close(handle);
  }
  story.open("notes").look();
}
