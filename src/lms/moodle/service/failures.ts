// What can go wrong with a request to the site, each with its cause and its cure.

import { codeOf, SetupError } from "../../../common/errors.js";
import { printableLine, shorten } from "../../../common/printable.js";

/** The request may work if it is made again. A save that failed so may also have been made. */
export class Interrupted extends SetupError {}

/** The site will not do this one thing, and may well do others. */
export class Refused extends SetupError {}

/** The token has expired, or its service lacks the call. Moodle's answer does not say which. */
export class Denied extends SetupError {}

export const GET_A_TOKEN =
  "If you sign in through another site (single sign-on), Moodle does not know your password. Get " +
  'a token for "Moodle mobile web service" under Preferences, "Security keys", or from an ' +
  "administrator, and put it in MOODLE_TOKEN.";

const SERVICE_OFF =
  'Ask an administrator to turn on "Enable web services for mobile devices". Until then, ' +
  'download the submissions and the worksheet, and use "grade --worksheet".';
const NEW_TOKEN = "Put a new token in MOODLE_TOKEN, or unset that to be asked for your password.";
const AS_TEACHER = "Check the address, and use the account of a teacher who may grade there.";

/** By Moodle's error code, the cures for what stops every request. */
const FATAL: Record<string, string> = {
  invalidtoken: `The token is wrong or has expired. ${NEW_TOKEN}`,
  invalidlogin: `Check the name and the password. ${GET_A_TOKEN}`,
  enablewsdescription: SERVICE_OFF,
  servicenotavailable: SERVICE_OFF,
  cannotcreatetoken: "Ask an administrator for a token, and put it in MOODLE_TOKEN.",
  sitemaintenance: "Run this again when the maintenance is over.",
  sitepolicynotagreed: "Sign in with a browser, accept the site's policy, and run this again.",
  requirecorrectaccess: "Give the address exactly as your browser shows it.",
  userisfilteredout:
    "Moodle answers only for the students whom your own filters show. Clear the filters on the " +
    "assignment's Submissions page, and run this again.",
};

const NO_RIGHT = /^(invalidrecord|invalidcoursemodule|nopermissions?|requireloginerror)/;

/** The error that `answer` reports, if it is one. Moodle sends its errors with the status 200. */
export function failureIn(answer: unknown, what: string): SetupError | undefined {
  const { exception, errorcode, message, error } = (answer ?? {}) as Record<string, unknown>;
  if ((exception ?? errorcode ?? error) === undefined) return undefined;
  const textOf = (value: unknown): string => (typeof value === "string" ? value : "");
  const code = textOf(errorcode);
  const said = printableLine(shorten(textOf(message) || textOf(error) || code, 200));
  const cause = `Moodle refused ${what} ("${said}").`;
  if (Object.hasOwn(FATAL, code)) return new SetupError(`${cause} ${FATAL[code]}`);
  if (code === "accessexception") {
    return new Denied(
      `${cause} The token may have expired. ${NEW_TOKEN} If that does not help, the web service ` +
        `is off. ${SERVICE_OFF}`,
    );
  }
  const cure = NO_RIGHT.test(code) ? AS_TEACHER : "If it does so again, ask its administrator.";
  return new Refused(`${cause} ${cure}`);
}

export function failureOfStatus(status: number, site: string, what: string): SetupError {
  const cause = `${site} answered ${what} with`;
  if (status >= 300 && status < 400) {
    return new Refused(
      `${cause} a redirect, and the token is never sent after one. Give the address as your ` +
        `browser shows it once you have signed in. If you did: ${SERVICE_OFF}`,
    );
  }
  if (status >= 500 || status === 429 || status === 408) {
    return new Interrupted(`${cause} HTTP ${status}. It is busy or down, so try again later.`);
  }
  const cure = status === 403 ? SERVICE_OFF : "Check the address, and that it opens in a browser.";
  return new Refused(`${cause} HTTP ${status}. ${cure}`);
}

export function notMoodle(site: string, what: string): Interrupted {
  return new Interrupted(
    `${site} answered ${what} with a page, or with nothing, where Moodle's web service sends data. ` +
      "Open the address in a browser: the site may be down, or behind a sign-in page or a VPN.",
  );
}

/** Only the error's code is shown, since its message may quote an address with the token. */
export function failureOfNetwork(error: unknown, site: string, what: string): SetupError {
  const code = codeOf((error as Error).cause) ?? (error as Error).name;
  if (/CERT|SSL|TLS|SIGNATURE/.test(code)) {
    return new SetupError(
      `Could not make a trusted connection to ${site} (${code}). Check the address. If your ` +
        "institution signs its own certificates, name its certificate's file in NODE_EXTRA_CA_CERTS.",
    );
  }
  return new Interrupted(
    `The connection to ${site} failed during ${what} (${code}). Check the address and the ` +
      "network, and run this again.",
  );
}
