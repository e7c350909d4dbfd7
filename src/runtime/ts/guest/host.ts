// This folder runs inside QuickJS, beside the student's code. Nothing in it is trusted.

/** What the guest can tell the host. */
export type Notice = "print" | "warn" | "exit" | "missing" | "log";

interface HostGlobals {
  host?: (notice: Notice, text: string, size: number) => void;
  mailbox?: ArrayBuffer;
}

const globals = globalThis as HostGlobals;
const host = globals.host!;
export const mailbox = globals.mailbox!;
delete globals.host;
delete globals.mailbox;

/** Only the start of a text crosses over, with the size of the whole. A NUL would cut it short. */
export function tell(notice: Notice, text: string): void {
  host(notice, text.slice(0, 4000).replaceAll("\0", "\\x00"), text.length);
}
