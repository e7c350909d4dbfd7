import type { Fs } from "simplefs-grader";
import { Story, text } from "../_story.js";

export const meta = { title: "A failed call spoils no later write", about: "write", points: 1 };

export default function (fs: Fs): void {
  const story = new Story(fs);
  story.givenFreeBlocksFarApart();
  const notes = story.given("notes");
  notes.write(0, text("A", 150));
  fs.state();
  notes.write(0, text("n", 40));
  notes.write(8, text("B", story.limit));
  notes.write(8, text("C", 150));
  // Nothing may go by the bytes or the size that those would have left.
  notes.look();
  notes.read(8, 130);
  notes.seek(130);
  notes.write(8, "fits");
  fs.state();
  notes.write(8, text("d", 120));
  notes.write(128, "!");
  notes.seek(1);
  notes.close();
  fs.state();
  // Now there is room, though not beside the file's other blocks.
  const again = story.open("notes");
  story.delete("elk");
  again.write(100, text("E", 80));
  fs.state();
}
