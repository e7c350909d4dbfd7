// The classes and the C testcases that the benchmark grades.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { loadLibrary } from "../../src/audit/library.js";
import { shippedPath } from "../../src/common/package.js";
import type { Language } from "../../src/results/record.js";

function write(path: string, text: string | Buffer): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

/** Half correct and half with one fault, no two the same. Returns the students' folders. */
export function writeClass(folder: string, language: Language, size: number): string[] {
  const library = loadLibrary(language);
  const correct = library.filter(({ rule }) => !rule);
  // A hang costs its time limit, and would measure that instead.
  const faulty = library.filter(({ rule }) => rule && rule !== "run.timeout");
  const header = readFileSync(shippedPath("native", "include", "simplefs-ops.h"));

  return Array.from({ length: size }, (_, number) => {
    const pool = number % 2 ? faulty : correct;
    const { main, files } = pool[(number >> 1) % pool.length]!.submission;
    const own = `${language === "c" ? "int" : "export function"} student${number}() { return ${number}; }\n`;
    const student = join(folder, String(10_000_000 + number));
    write(join(student, main), files.get(main)! + own);
    if (language === "c") write(join(student, "simplefs-ops.h"), header);
    return student;
  });
}

/** Eight testcases of the lab's kind and size: from one file to a full disk, then a dump. */
export function writeCTestcases(folder: string): void {
  for (let files = 1; files <= 8; files++) {
    const source = `#include "simplefs-ops.h"
int main() {
  char name[] = "file0", data[BLOCKSIZE + 1] = {0}, back[BLOCKSIZE + 1] = {0};
  simplefs_formatDisk();
  for (int file = 0; file < ${files}; file++, name[4]++) {
    printf("Create: %d\\n", simplefs_create(name));
    int handle = simplefs_open(name);
    for (int block = 0; block < MAX_FILE_SIZE; block++) {
      memset(data, 'a' + file + block, BLOCKSIZE);
      printf("Write: %d\\n", simplefs_write(handle, data, BLOCKSIZE));
      printf("Read: %d\\n", simplefs_read(handle, back, BLOCKSIZE));
      printf("Seek: %d %s\\n", simplefs_seek(handle, BLOCKSIZE), back);
    }
    simplefs_close(handle);
  }
  simplefs_dump();
}
`;
    write(join(folder, `testcase${files - 1}.c`), source);
  }
}
