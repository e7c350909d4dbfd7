import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = {
  title: "Any name of 1 to 7 bytes works",
  about: "create",
  points: 1,
  hidden: true,
};

export default function (fs: Fs): void {
  const story = new Story(fs);
  const names = ["x", "1", "a b", " a b", "%s/%d", "é.txt", "-._~+=@", "7654321"];
  for (const name of names) story.create(name);
  for (const name of names) story.open(name);
  fs.state();
}
