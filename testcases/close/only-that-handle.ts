import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = { title: "Closing disturbs no other handle", about: "close", points: 2 };

export default function (fs: Fs): void {
  const story = new Story(fs);
  const ant = story.given("ant", 40);
  const spare = story.given("spare");
  const bee = story.given("bee", 40);
  const beeAgain = story.open("bee");
  const cow = story.given("cow", 40);
  ant.givenOffset(8);
  bee.givenOffset(16);
  cow.givenOffset(24);

  spare.close();
  beeAgain.close();
  const files = [
    ant,
    bee,
    cow,
    story.given("dog", 40),
    story.given("elk", 40),
    story.given("fox", 40),
  ];
  console.log(`different handles: ${new Set(files.map((file) => file.handle)).size}`);
  for (const file of files) file.look();
  story.reopenLastHandle("spare");
}
