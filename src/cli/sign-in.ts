// Connects to Moodle with the user's token, or with a name and password from the terminal.

import { createInterface } from "node:readline";
import { Writable } from "node:stream";
import { SetupError } from "../common/errors.js";
import type { Address } from "../lms/moodle/service/address.js";
import { Connection } from "../lms/moodle/service/connection.js";
import { GET_A_TOKEN } from "../lms/moodle/service/failures.js";

export async function connect(address: Address): Promise<Connection> {
  const token = process.env.MOODLE_TOKEN?.trim();
  if (token) return new Connection(address, token);
  if (!process.stdin.isTTY) {
    throw new SetupError(
      "MOODLE_TOKEN is not set, and there is no terminal on which to ask for your name and " +
        `password. Set it, or run this in a terminal. ${GET_A_TOKEN}`,
    );
  }
  process.stderr.write(`Sign in to ${address.site}. Nothing is stored.\n`);
  const [username, password] = await askForLogin();
  if (!username || !password)
    throw new SetupError(`A name and a password are needed. ${GET_A_TOKEN}`);
  return Connection.signIn(address, username, password);
}

/** Echo is off from the end of the name, so that a password pasted with it is hidden too. */
function askForLogin(): Promise<string[]> {
  const lines: string[] = [];
  const output = new Writable({
    write(chunk: Buffer, _, done): void {
      if (lines.length === 0) process.stderr.write(chunk);
      done();
    },
  });
  const reader = createInterface({
    input: process.stdin,
    output,
    terminal: true,
    historySize: 0,
    prompt: "Username: ",
  });
  reader.on("SIGINT", () => process.kill(process.pid, "SIGINT"));
  reader.on("line", (line) => {
    if (lines.push(line) === 1) process.stderr.write("Password: ");
    else reader.close();
  });
  reader.prompt();
  return new Promise((resolve) =>
    reader.on("close", () => {
      process.stderr.write("\n");
      resolve(lines);
    }),
  );
}
