import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = { title: "A closed handle can be used again", about: "close", points: 2 };

export default function (fs: Fs): void {
  const story = new Story(fs);
  story.create("notes");
  let opened = 0;
  for (let turn = 0; turn < 25; turn++) {
    const handle = fs.open("notes");
    if (handle < 0 || handle >= 20) break;
    fs.close(handle);
    opened++;
  }
  console.log(`open and close it 25 times: ${opened} opened`);

  const handles = Array.from({ length: 20 }, () => fs.open("notes"));
  console.log(`open it 20 times: ${new Set(handles).size} different handles`);
  for (const index of [7, 19, 0]) {
    fs.close(handles[index]!);
    console.log(`close number ${index + 1} of those`);
    story.open("notes");
  }
}
