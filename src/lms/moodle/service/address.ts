// The address of an assignment's page, and which other addresses may be sent the token.

import { SetupError } from "../../../common/errors.js";

export interface Address {
  /** Moodle's root, with no slash at its end. It may have a path. */
  site: string;
  /** The `id` in the page's address, which Moodle calls the course module's. */
  moduleId: number;
  /** The page's address, spelt in one way. */
  page: string;
}

const PAGE = "/mod/assign/view.php";
const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;

/** No message repeats `text`, which may hold a password or a token. */
export function parseAddress(text: string): Address {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const id = url?.searchParams.get("id") ?? "";
  if (
    !url ||
    !/^https?:$/.test(url.protocol) ||
    !url.pathname.endsWith(PAGE) ||
    !/^\d{1,15}$/.test(id)
  ) {
    throw new SetupError(
      "That is not the address of a Moodle assignment. Open the assignment in your browser, and " +
        `copy its address, in quotes. It begins with https:// and ends like ${PAGE}?id=42.`,
    );
  }
  if (url.username || url.password) {
    throw new SetupError(
      "Take the name and password out of the address. Use MOODLE_TOKEN instead.",
    );
  }
  if (url.protocol === "http:" && !LOOPBACK.test(url.hostname)) {
    throw new SetupError(
      `Over http://, anyone on the way to ${url.host} could read your token and the grades. ` +
        "Give the address with https://.",
    );
  }
  const site = url.origin + url.pathname.slice(0, -PAGE.length).replace(/\/+$/, "");
  return { site, moduleId: Number(id), page: `${site}${PAGE}?id=${Number(id)}` };
}

/** Undefined unless the site's own script for files serves it. */
export function fileAddress({ site }: Address, fileurl: string): URL | undefined {
  if (!URL.canParse(fileurl)) return undefined;
  const url = new URL(fileurl);
  const isOwn = `${url.origin}${url.pathname}/`.startsWith(`${site}/webservice/pluginfile.php/`);
  return isOwn && !url.username && !url.password ? url : undefined;
}
