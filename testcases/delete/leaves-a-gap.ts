import type { Fs } from "simplefs-grader";
import { NAMES, Story } from "../_story.js";

export const meta = { title: "Files past a gap are found", points: 1, hidden: true };

export default function (fs: Fs): void {
  const story = new Story(fs);
  for (const name of NAMES) story.create(name);
  story.delete("dog");
  story.delete("ant");
  story.create("hen");
  story.create("bee");
  const elk = story.open("elk");
  story.delete("hen");
  elk.put(0, "still here");
  for (const name of ["ibis", "jay", "kiwi", "lark"]) story.create(name);
  fs.state();
}
