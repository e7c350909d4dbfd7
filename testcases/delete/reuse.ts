import type { Fs } from "simplefs-grader";
import { Story, text } from "../_story.js";

export const meta = {
  title: "What delete frees is used again",
  about: "delete",
  points: 1,
  hidden: true,
};

export default function (fs: Fs): void {
  const story = new Story(fs);
  story.givenSevenLargeFiles(256);
  story.givenClosed("mailbox", 100);
  story.delete("mailbox");
  story.delete("cow");
  story.given("owl", 250).close();
  // A shorter name in an inode that held a longer one.
  story.create("q");
  story.open("q").put(0, text("Q", 70));
  fs.state();
}
