import type { Fs } from "simplefs-grader";
import { Story, text } from "../_story.js";

export const meta = {
  title: "Failed writes at block edges",
  about: "write",
  points: 1,
  lab: { shortTransfers: false },
  hidden: true,
};

export default function (fs: Fs): void {
  const story = new Story(fs);
  story.givenClosed("old", 100);
  story.givenSevenLargeFiles(256);
  // Its blocks, which are the first two, are now the only free ones.
  story.delete("old");
  if (!fs.lab.indirectBlock) story.open("ant").write(256, "!");
  const notes = story.given("notes");
  notes.write(0, text("N", 129));
  notes.write(0, text("n", 64));
  notes.write(0, text("A", 129));
  notes.write(64, text("B", 65));
  notes.write(64, text("C", 64));
  notes.write(64, text("d", 65));
  notes.write(128, "!");
  fs.state();
  notes.givenOffset(64);
  console.log(`write 100 bytes: ${fs.write(notes.handle, text("e", 100))}`);
  notes.look();
}
