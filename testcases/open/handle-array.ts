import type { Fs } from "simplefs-grader";
import { Story } from "../_story.js";

export const meta = { title: "Open files live in file_handle_array", about: "open", points: 1 };

export default function (fs: Fs): void {
  const story = new Story(fs);
  story.givenClosed("ant");
  story.givenClosed("notes", 40);
  const notes = story.open("notes");
  notes.givenOffset(16);
  const { inode_number, offset } = fs.handle(notes.handle) ?? {};
  const inode = inode_number === fs.inodeOf("notes") ? "the file's inode" : `inode ${inode_number}`;
  console.log(`its entry in file_handle_array: ${inode}, offset ${offset}`);
}
