/** A wrong call or a broken set-up: exit status 2. The message names the cause and the cure. */
export class SetupError extends Error {
  override name = "SetupError";
}

/** A mistake in the staff's adjustments, which stops a class from being graded. */
export class NobodyGraded extends SetupError {
  constructor(readonly cure: string) {
    super(`Nobody was graded. ${cure}`);
  }
}

export function messageOf(error: unknown): string {
  // Not `instanceof`: errors from another realm, such as a vm context, would not pass it.
  const message = (error as Error | undefined)?.message;
  return typeof message === "string" ? message : String(error);
}

/** The `code` of a system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** A testcase is at fault, and not the machine. */
export class BrokenSuite extends SetupError {}

/** What to do if the error, or a message that quotes one, says that the system has run short. */
export function cureForShortage(error: unknown): string | undefined {
  const said = codeOf(error) ?? messageOf(error);
  if (/\bE[MN]FILE\b/.test(said)) return "Raise the limit on open files (ulimit -n).";
  if (/\b(EAGAIN|ENOMEM)\b/.test(said))
    return "Lower --jobs, or raise the limits on processes and memory.";
  return undefined;
}
