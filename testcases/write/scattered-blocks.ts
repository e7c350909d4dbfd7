import type { Fs } from "simplefs-grader";
import { Story, text } from "../_story.js";

export const meta = {
  title: "Files can grow in any steps, and side by side",
  about: "write",
  points: 1,
  hidden: true,
};

// Each line is one file's writes, from one byte to another. Together they start at the end, at a
// block's edge and inside a block, add from none to three blocks, and end on and off an edge.
const GROWTHS = [
  "0-20 0-80 64-100 80-230 210-256",
  "0-20 0-150 64-230 128-256",
  "0-20 0-192 0-256",
  "0-20 10-40 40-192 192-210",
  "0-20 20-64 20-80 80-192 100-230 150-256",
  "0-20 20-230",
  "0-40 0-128 10-256",
  "0-40 0-210",
  "0-40 0-256",
  "0-40 10-128 0-170 128-192 192-256",
  "0-40 20-192 10-256",
  "0-40 20-210 210-230",
  "0-40 40-100 80-170 64-256",
  "0-40 40-150 40-170 80-256",
  "0-40 40-256",
  "0-64 0-170 100-210 0-230 64-256",
  "0-64 0-210",
  "0-64 0-256",
  "0-64 10-192 128-230",
  "0-64 10-256",
  "0-64 40-128 20-210",
  "0-64 64-150",
  "0-64 64-192 128-256",
  "0-64 64-210",
  "0-64 64-256",
  "0-128 0-230",
  "0-128 0-256",
];

export default function (fs: Fs): void {
  const story = new Story(fs);
  story.givenClosed("old", 120);
  const ant = story.given("ant", 40);
  const bee = story.given("bee", 40);
  // Its blocks come before the others, and still hold its bytes.
  story.delete("old");
  ant.write(30, text("A", 60));
  bee.write(30, text("B", 130));
  ant.write(50, text("c", 180));
  ant.write(100, text("D", 40));
  fs.state();

  for (const file of [ant, bee]) file.close();
  story.delete("ant");
  for (const growth of GROWTHS) {
    const notes = story.given("notes");
    growth.split(" ").forEach((range, turn) => {
      const [from, to] = range.split("-").map(Number) as [number, number];
      notes.write(from, text("nAbCdEfGhIjK"[turn]!, to - from));
      if (turn > 0) fs.state();
    });
    notes.close();
    story.delete("notes");
  }
}
