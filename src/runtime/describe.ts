import { plural } from "../common/words.js";
import { encodeUtf8, quoteBytes } from "../core/bytes.js";
import { argumentsOf } from "../core/signatures.js";
import type { Finding } from "../results/record.js";
import type { Call, Run } from "./runtime.js";

/** Such as `write(handle 0, 4 bytes)`. */
export function describeCall(call: Call): string {
  const words = argumentsOf(call).flatMap(([field, value]) => {
    if (typeof value === "string") return quoteBytes(encodeUtf8(value));
    if (typeof value !== "number") return [];
    return field === "handle"
      ? `handle ${value}`
      : field === "nbytes"
        ? plural(value, "byte")
        : value;
  });
  return `${call.op}(${words.join(", ")})`;
}

/** Such as `call 3, open("notes"): the solution threw TypeError: ...`. */
export function describeHalt({ steps, halt, unanswered }: Run): Finding | undefined {
  if (!halt) return undefined;
  const call = unanswered ? `call ${steps.length + 1}, ${describeCall(unanswered)}: ` : "";
  return { message: `${call}the solution ${halt.message}.`, location: halt.location };
}
