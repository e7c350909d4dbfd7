import type { Fs } from "simplefs-grader";
import { NAMES, Story, text } from "../_story.js";

export const meta = {
  title: "Files past a gap are found",
  about: "delete",
  points: 1,
  hidden: true,
};

export default function (fs: Fs): void {
  const story = new Story(fs);
  for (const name of NAMES) story.create(name);
  // Whichever handles have these files' inode numbers, they are another file's and must not move.
  story.open("fox").put(0, text("f", 70));
  const bystanders = Array.from({ length: 7 }, () => story.open("fox"));
  bystanders.forEach((file, index) => file.givenOffset(8 * (index + 1)));
  story.delete("dog");
  story.delete("ant");
  story.create("hen");
  story.create("bee");
  const elk = story.open("elk");
  story.delete("hen");
  elk.put(0, "still here");
  for (const name of ["ibis", "jay", "kiwi", "lark"]) story.create(name);
  fs.state();
  for (const file of bystanders) file.look();
}
