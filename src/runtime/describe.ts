import { plural } from "../common/words.js";
import { encodeUtf8, quoteBytes } from "../core/bytes.js";
import type { Finding } from "../results/record.js";
import type { Call, Run } from "./runtime.js";

/** Such as `write(handle 0, 4 bytes)`. */
export function describeCall(call: Call): string {
  switch (call.op) {
    case "create":
    case "open":
    case "delete":
      return `${call.op}(${quoteBytes(encodeUtf8(call.name))})`;
    case "close":
      return `close(handle ${call.handle})`;
    case "seek":
      return `seek(handle ${call.handle}, ${call.by})`;
    case "read":
    case "write":
      return `${call.op}(handle ${call.handle}, ${plural(call.nbytes, "byte")})`;
    case "formatDisk":
      return "formatDisk()";
  }
}

/** Such as `call 3, open("notes"): the solution threw TypeError: ...`. */
export function describeFault({ steps, fault, unanswered }: Run): Finding | undefined {
  if (!fault) return undefined;
  const call = unanswered ? `call ${steps.length + 1}, ${describeCall(unanswered)}: ` : "";
  return { message: `${call}the solution ${fault.message}.`, location: fault.location };
}
