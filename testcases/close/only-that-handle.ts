import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = { title: "Closing disturbs no other handle", points: 2, hidden: true };

export default function (fs: Fs): void {
  const story = new Story(fs);
  const ant = story.given("ant", 40);
  const bee = story.given("bee", 40);
  const cow = story.given("cow", 40);
  const beeAgain = story.open("bee");
  cow.givenOffset(16);
  bee.givenOffset(24);

  ant.close();
  beeAgain.close();
  const handles = [
    story.given("dog", 40),
    story.given("elk", 40),
    story.given("fox", 40),
    bee,
    cow,
  ];
  console.log(`different handles: ${new Set(handles.map((file) => file.handle)).size}`);
  for (const file of handles) file.look();
}
