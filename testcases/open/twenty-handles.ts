import type { Fs } from "simplefs-grader";
import { NAMES, OpenFile, Story, text } from "../_story.js";

export const meta = { title: "There are 20 handles, and no 21st", about: "open", points: 2 };

export default function (fs: Fs): void {
  const story = new Story(fs);
  const first = story.given("ant", 40);
  first.givenOffset(16);
  for (const name of [...NAMES.slice(1, 4), "old"]) fs.create(name);
  // A create that fails must use up no handle.
  story.create("ant");
  const handles = [first.handle];
  while (handles.length < 20) handles.push(fs.open(NAMES[1 + (handles.length % 3)]!));
  const valid = new Set(handles.filter((handle) => handle >= 0 && handle < 20));
  console.log(`open 19 more: ${valid.size} different handles from 0 to 19`);

  story.open("ant");
  story.open("bee");
  first.look();
  const last = new OpenFile(fs, "cow", handles[19]!);
  last.put(0, text("c", 20));
  last.givenOffset(8);
  last.look("the 20th handle");
  // These need no handle.
  story.create("elk");
  story.create("bee");
  story.delete("old");
  fs.state();
  last.close();
  story.open("bee");
  story.open("bee");
}
