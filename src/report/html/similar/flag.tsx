import type { VNode } from "preact";
import type { Pair } from "../../../similar/record.js";
import { REASONS } from "../../../similar/wording.js";

export function Flag({ pair: { reason } }: { pair: Pair }): VNode | null {
  return reason ? <span class="chip flagged">flagged: {REASONS[reason].label}</span> : null;
}
