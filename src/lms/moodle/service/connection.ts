// Requests to Moodle's web service. No other file sees the token or the network.

import { setTimeout as sleep } from "node:timers/promises";
import * as z from "zod";
import { SetupError } from "../../../common/errors.js";
import { printableLine } from "../../../common/printable.js";
import { megabytes } from "../../../intake/limits.js";
import { readUpTo } from "../../../intake/tree.js";
import { type Address, fileAddress } from "./address.js";
import { failureIn, failureOfNetwork, failureOfStatus } from "./failures.js";
import { Interrupted, notMoodle, Refused } from "./failures.js";

export const REQUESTS_AT_ONCE = 4;
/** The most that is taken of one answer, and of one student's files together. */
export const MOST_BYTES = 64 * 2 ** 20;
/** The waits before the second and later tries. */
const RETRY_MILLISECONDS = [250, 1000, 4000];
const ANSWER_MILLISECONDS = 300_000;
const MOST_ERROR_BYTES = 64 * 1024;
/** Anything shorter is no secret, and may be part of any word. */
const SHORTEST_TOKEN = 8;

/** Nested values have names like `grades[0][userid]`. */
export type Parameters = Record<string, string | number>;

export interface SiteFile {
  filename: string;
  filepath: string;
  filesize: number;
  fileurl: string;
  timemodified: number;
}

const UPLOADED = z.tuple([z.object({ itemid: z.number() })]);

export class Connection {
  /** The date on the site's last answer, in milliseconds. */
  private answeredAt = NaN;

  constructor(
    readonly address: Address,
    private readonly token: string,
  ) {}

  /** Gets the token that Moodle's own app would. It is kept in memory only. */
  static async signIn(address: Address, username: string, password: string): Promise<Connection> {
    const body = new URLSearchParams({ username, password, service: "moodle_mobile_app" });
    const visitor = new Connection(address, "");
    const { token } = await retrying(() =>
      visitor.post("login/token.php", body, "the sign-in", z.object({ token: z.string() })),
    );
    return new Connection(address, token);
  }

  /** The site's own time when it last answered, in seconds since 1970. */
  now(): number {
    return Math.floor((this.answeredAt || Date.now()) / 1000);
  }

  read<T>(name: string, parameters: Parameters, shape: z.ZodType<T>): Promise<T> {
    return retrying(() => this.call(name, parameters, shape));
  }

  /** It is tried once. After a failure, only reading the site can tell whether it was done. */
  async write(name: string, parameters: Parameters): Promise<void> {
    await this.call(name, parameters, z.unknown());
  }

  /** Adds a file to a draft area, which nobody else sees, and returns the area's number. 0 starts one. */
  async upload(area: number, path: string, name: string, contents: Buffer): Promise<number> {
    const body = new FormData();
    body.set("token", this.token);
    body.set("itemid", String(area));
    body.set("filepath", path);
    body.set("file_1", new Blob([new Uint8Array(contents)]), name);
    const what = `the upload of ${printableLine(name)}`;
    const [{ itemid }] = await this.post("webservice/upload.php", body, what, UPLOADED);
    return itemid;
  }

  async download({ fileurl, filename, filesize }: SiteFile): Promise<Buffer> {
    const what = `the request for ${printableLine(filename)}`;
    const url = fileAddress(this.address, fileurl);
    if (!url) {
      throw new Refused(
        `${printableLine(filename)} is not among the files of ${this.address.site}, and the ` +
          "token is sent nowhere else.",
      );
    }
    url.searchParams.set("token", this.token);
    return retrying(async () => {
      const limit = Math.min(Math.max(filesize, MOST_ERROR_BYTES), MOST_BYTES);
      const bytes = await this.request(url, undefined, what, limit);
      if (bytes.length === filesize) return bytes;
      throw (
        failureIn(this.parse(bytes), what) ??
        new Refused(`${printableLine(filename)} came with ${bytes.length} bytes, not ${filesize}.`)
      );
    });
  }

  private call<T>(name: string, parameters: Parameters, shape: z.ZodType<T>): Promise<T> {
    const body = new URLSearchParams({
      wstoken: this.token,
      wsfunction: name,
      moodlewsrestformat: "json",
      // Text comes as it is stored, so that a teacher's comment can be sent back unchanged.
      moodlewssettingraw: "1",
      moodlewssettingfileurl: "0",
    });
    for (const [key, value] of Object.entries(parameters)) body.set(key, String(value));
    return this.post("webservice/rest/server.php", body, name, shape);
  }

  private async post<T>(
    path: string,
    body: BodyInit,
    what: string,
    shape: z.ZodType<T>,
  ): Promise<T> {
    const { site } = this.address;
    const answer = this.parse(await this.request(`${site}/${path}`, body, what, MOST_BYTES));
    if (answer === undefined) throw notMoodle(site, what);
    const failure = failureIn(Array.isArray(answer) ? answer[0] : answer, what);
    if (failure) throw failure;
    const { data, error } = shape.safeParse(answer);
    if (!error) return data;
    throw new SetupError(
      `Moodle's answer to ${what} is not like Moodle 4.5's (at "${error.issues[0]!.path.join(".")}"). ` +
        'Download the submissions and the worksheet, and use "grade --worksheet".',
    );
  }

  /** Undefined if it is not JSON. An error may quote the request, so the token is taken out. */
  private parse(bytes: Buffer): unknown {
    const { token } = this;
    try {
      return JSON.parse(bytes.toString().trim(), (_, value: unknown) =>
        token.length >= SHORTEST_TOKEN && typeof value === "string"
          ? value.replaceAll(token, "TOKEN")
          : value,
      );
    } catch {
      return undefined;
    }
  }

  private async request(
    url: URL | string,
    body: BodyInit | undefined,
    what: string,
    limit: number,
  ): Promise<Buffer> {
    const { site } = this.address;
    const stop = new AbortController();
    const timer = setTimeout(
      () => stop.abort(new DOMException("", "TimeoutError")),
      ANSWER_MILLISECONDS,
    );
    try {
      const method = body ? "POST" : "GET";
      const response = await fetch(url, { method, body, redirect: "manual", signal: stop.signal });
      this.answeredAt = Date.parse(response.headers.get("date") ?? "");
      if (!response.ok) throw failureOfStatus(response.status, site, what);
      if (!response.body) return Buffer.alloc(0);
      const bytes = await readUpTo(response.body as unknown as AsyncIterable<Buffer>, limit);
      if (bytes) return bytes;
      throw new Refused(
        `The answer to ${what} is longer than Moodle said, or over the limit of ${megabytes(MOST_BYTES)}.`,
      );
    } catch (error) {
      stop.abort();
      throw error instanceof SetupError ? error : failureOfNetwork(error, site, what);
    } finally {
      clearTimeout(timer);
    }
  }
}

/** Tries `attempt` again, a few times, for as long as it is interrupted. */
export async function retrying<T>(attempt: () => Promise<T>): Promise<T> {
  for (const wait of RETRY_MILLISECONDS) {
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof Interrupted)) throw error;
      await sleep(wait);
    }
  }
  return attempt().catch((error: unknown) => {
    // It is no longer an interruption, so that tries within tries do not multiply.
    throw error instanceof Interrupted ? new SetupError(error.message) : error;
  });
}
