import { execa } from "execa";

/** Runs, as a student would paste it, the command that `repro` printed under `purpose`. */
export function paste(space, { stdout }, purpose, change = (command) => command) {
  const lines = stdout.split("\n");
  const command = lines[lines.findIndex((line) => line.startsWith(purpose)) + 1];
  return execa("sh", ["-c", change(command.trim())], {
    cwd: space.dir,
    reject: false,
    all: true,
    stdin: "ignore",
    timeout: 120_000,
  });
}

export const wrongLines = ({ stdout }) =>
  stdout
    .split("\n")
    .filter((line) => line.endsWith("<-- wrong"))
    .map((line) => line.replace("<-- wrong", "").trim());
