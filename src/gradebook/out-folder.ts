// An `--out` folder: the record that it holds, and the ones that it held before.

import * as fs from "node:fs";
import { join } from "node:path";
import { messageOf, SetupError } from "../common/errors.js";
import { saveFile } from "../common/save.js";
import { renderJson } from "../report/json.js";
import { saveViews } from "../report/save-results.js";
import type { Results } from "../results/record.js";
import { type Lock, lockFolder } from "./lock.js";
import { HISTORY_FOLDER, RECORD_FILE } from "./names.js";
import { readRecord } from "./read-record.js";

const MOST_READ_BACK = 10;
const TEMPORARY_FILE = /^\..*\.[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}\.tmp$/s;

export interface OutFolder extends Disposable {
  path: string;
  earlier?: Results;
  /** The latest few records that it held before the one that it holds now, the latest first. */
  history(): Results[];
  /**
   * Saves the record and its views. Returns where the record that it replaced is kept.
   * `onChange` runs at the last moment before a different record takes the old one's place.
   */
  save(record: Results, onChange: () => Promise<void>): Promise<string | undefined>;
}

/** No other run reads or writes the folder until it is disposed of. */
export async function openOutFolder(
  path: string,
  note: (text: string) => void,
): Promise<OutFolder> {
  const lock = await createAndLock(path, note);
  try {
    const { record: earlier, text } = readEarlier(path);
    const save: OutFolder["save"] = async (record, onChange) => {
      if (!lock.isHeld()) {
        throw new SetupError(
          `Another run took ${path} over while this one stood still. Run it again.`,
        );
      }
      removeTemporaryFiles(path);
      const kept = await saveRecord(path, record, onChange, text);
      await saveViews(record, path);
      return kept;
    };
    const history = (): Results[] => readHistory(path);
    return { path, earlier, history, save, [Symbol.dispose]: () => lock.release() };
  } catch (error) {
    lock.release();
    throw error;
  }
}

/** Finds out before the grading, not after it, that the results would have nowhere to go. */
async function createAndLock(path: string, note: (text: string) => void): Promise<Lock> {
  try {
    fs.mkdirSync(path, { recursive: true });
    return await lockFolder(path, (pid) =>
      note(`Waiting for process ${pid}, which is using ${path}.`),
    );
  } catch (error) {
    throw new SetupError(
      `Cannot save in ${path} (${messageOf(error)}). Name another folder in --out.`,
    );
  }
}

function readEarlier(folder: string): { record?: Results; text?: string } {
  // A shell makes an empty one for `> DIR/results.json`.
  if (!fs.statSync(join(folder, RECORD_FILE), { throwIfNoEntry: false })?.size) return {};
  return readRecord(
    folder,
    `Nothing was changed. Move it away, put back a copy from ${join(folder, HISTORY_FOLDER)}, ` +
      "or name another folder in --out.",
  );
}

async function saveRecord(
  folder: string,
  record: Results,
  onChange: () => Promise<void>,
  earlier?: string,
): Promise<string | undefined> {
  let kept: string | undefined;
  // The old one is copied once the new one has found room, and before that takes its place.
  async function* contents(): AsyncIterable<string> {
    let isSame = true;
    let length = 0;
    for (const chunk of renderJson(record)) {
      isSame &&= earlier?.startsWith(chunk, length) ?? false;
      length += chunk.length;
      yield chunk;
    }
    if (earlier === undefined || isSame) return;
    kept = historyPath(folder, (numbersInHistory(folder)[0] ?? 0) + 1);
    await saveFile(kept, fs.readFileSync(join(folder, RECORD_FILE)));
    await onChange();
  }
  await saveFile(join(folder, RECORD_FILE), contents());
  return kept;
}

function historyPath(folder: string, number: number): string {
  return join(folder, HISTORY_FOLDER, `results-${String(number).padStart(3, "0")}.json`);
}

/** The latest first. */
function numbersInHistory(folder: string): number[] {
  return namesIn(join(folder, HISTORY_FOLDER))
    .flatMap((name) => /^results-(\d{1,9})\.json$/.exec(name)?.[1] ?? [])
    .map(Number)
    .sort((a, b) => b - a);
}

function readHistory(folder: string): Results[] {
  return numbersInHistory(folder)
    .slice(0, MOST_READ_BACK)
    .flatMap((number) => {
      try {
        return readRecord(historyPath(folder, number), "").record;
      } catch {
        // A damaged old record must not stop new grades from going out.
        return [];
      }
    });
}

/** A run that is killed while it saves leaves temporary files behind. */
function removeTemporaryFiles(out: string): void {
  for (const folder of [out, join(out, "feedback"), join(out, HISTORY_FOLDER)]) {
    const leftovers = namesIn(folder).filter((name) => TEMPORARY_FILE.test(name));
    for (const name of leftovers) fs.rmSync(join(folder, name), { force: true });
  }
}

function namesIn(folder: string): string[] {
  return fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory()
    ? fs.readdirSync(folder)
    : [];
}
