import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = {
  title: "Handles past the new end move to it",
  about: "truncate",
  points: 3,
  lab: { truncate: true },
};

export default function (fs: Fs): void {
  const story = new Story(fs);
  const other = story.given("log", 150);
  other.givenOffset(120);
  story.givenClosed("notes", 150);
  const handles = [150, 41, 40, 16, 100].map((offset) => {
    const file = story.open("notes");
    file.givenOffset(offset);
    return file;
  });
  handles[4]!.truncate(40);
  handles.forEach((file, index) => file.showOffset(`handle number ${index + 1} of those`));
  other.look();
  handles[3]!.truncate(30);
  handles[3]!.look();
  handles[0]!.showOffset("the first");
}
