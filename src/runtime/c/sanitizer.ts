// Reads AddressSanitizer's and UBSan's reports out of what a solution printed.

import { shorten } from "../../common/printable.js";
import type { ByteString } from "../../core/bytes.js";
import type { Finding } from "../../results/record.js";
import { oneLine } from "./endings.js";
import type { Built } from "./program.js";

export interface SanitizerFinding extends Finding {
  /** The finding in our own fixed words, which can give away nothing of a hidden testcase. */
  summary: string;
  /** It only reads outside the caller's name or buffer, as copying 8 bytes of a shorter name does. */
  isOverRead?: boolean;
}

const KINDS: Record<string, string> = {
  "stack-buffer-overflow": "goes past the end of a local array",
  "stack-buffer-underflow": "goes before the start of a local array",
  "dynamic-stack-buffer-overflow": "goes past the end of a local array",
  "stack-use-after-scope": "uses a local variable after its block has ended",
  "stack-use-after-return": "uses a local variable after its function has returned",
  "heap-buffer-overflow": "goes outside memory from malloc",
  "heap-use-after-free": "uses memory after free",
  "global-buffer-overflow": "goes outside a global array",
  "use-after-poison": "goes before the start or past the end of the caller's name or buffer",
  "unknown-crash": "goes past the end of an array or of the caller's name or buffer",
  "negative-size-param": "passes a negative size",
  "memcpy-param-overlap": "copies between overlapping places",
  "strcpy-param-overlap": "copies between overlapping places",
  attempting: "frees memory that is not its to free",
};

/** Where in the prints each report begins. */
export const REPORT_START = /ERROR: AddressSanitizer: |^[^\n:]{1,200}:\d+:\d+: runtime error: /gm;

/** The harness marks the bytes around that buffer itself, which the shadow map shows as f7. */
function isInCallersBuffer(report: string): boolean {
  return /^use-after-poison|\[0\d\]\s*(0x[\da-f]+: )?f7/.test(report);
}

export async function readSanitizerReports(
  prints: ByteString,
  built: Built,
): Promise<SanitizerFinding[]> {
  const findings: SanitizerFinding[] = [];
  for (const report of prints.split("ERROR: AddressSanitizer: ").slice(1, 11)) {
    const kind = /^[\w-]*/.exec(report)![0];
    const known = Object.hasOwn(KINDS, kind);
    const summary = `AddressSanitizer: ${known ? `the code ${KINDS[kind]} (${kind})` : "a memory error"}`;
    const access = /^(READ|WRITE) of size (\d{1,9})/m.exec(report);
    const address = /solution\.so\+0x([\da-f]{1,8})\)/.exec(report)?.[1];
    findings.push({
      summary,
      isOverRead: access?.[1] === "READ" && isInCallersBuffer(report),
      message: access
        ? `${summary}, in a ${access[1]!.toLowerCase()} of size ${access[2]}`
        : summary,
      location: address ? (await built.locate([parseInt(address, 16)]))[0] : undefined,
    });
  }
  const undefinedBehaviour =
    /^(?:\.\/)?([^\n:/][^\n:]{0,200}):(\d{1,7}):\d+: runtime error: (.*)/gm;
  for (const [, file, line, detail] of [...prints.matchAll(undefinedBehaviour)].slice(0, 10)) {
    findings.push({
      summary: "UBSan: undefined behaviour",
      message: `UBSan: ${shorten(oneLine(detail!).replace(/ 0x[\da-f]+/g, ""), 200)}`,
      location: { file: oneLine(file!), line: Number(line) },
    });
  }
  return findings;
}
