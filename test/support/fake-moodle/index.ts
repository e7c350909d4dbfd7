// A fake Moodle on a loopback port. Each field of its answers must be in shapes.json, which was
// recorded from Moodle 4.5.6. It shares no code with the grader.

import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { expect, onTestFinished } from "vitest";
import { kindOf, shapeOf } from "../../../scripts/moodle/shapes.js";
import { FakeAssignment, TEACHER } from "./assignment.js";
import { functionsOf, MODULE_ID, refusal } from "./functions.js";

export { refusal };
export const tokenOf = (user) => `c0ffee${String(user).padStart(26, "0")}`;
export const TOKEN = tokenOf(TEACHER);
export const PASSWORD = "correct horse";
const SHAPES = JSON.parse(readFileSync(new URL("shapes.json", import.meta.url), "utf8"));

/** Serves until the test ends, and returns its origin. */
export async function serve(listener) {
  const server = createServer(listener).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

/**
 * `calls` lists the requests by name: a function's, a script's, or "file". `intercept(name, fields)`
 * may return "drop", "drop after" (which does the work first), or a reply: { status, headers, body }.
 */
export async function fakeMoodle(students, settings) {
  const site = Object.assign(new FakeAssignment(students, settings), {
    calls: [],
    mostAtOnce: 0,
    intercept: () => undefined,
    count: (name) => site.calls.filter((each) => each === name).length,
  });
  const [drafts, files, unreal] = [new Map(), [], new Set()];
  onTestFinished(() => expect([...unreal], "fields that no real answer had").toEqual([]));
  const addressOf = (file) =>
    `${site.root}/webservice/pluginfile.php/${(file.number ??= files.push(file) - 1)}/file`;
  const functions = functionsOf(site, drafts, addressOf);

  async function answerTo(name, fields, path) {
    if (name === "token.php") {
      if (fields.password === PASSWORD) return { token: TOKEN, privatetoken: null };
      return { error: "Invalid login, please try again", errorcode: "invalidlogin" };
    }
    const [, user] = /^c0ffee(\d{26})$/.exec(fields.wstoken ?? fields.token) ?? [];
    if (!user) return refusal("invalidtoken", "Invalid token - token not found");
    if (name === "file") return Buffer.from(files[path.split("/").at(-2)].contents);
    if (name !== "upload.php") return functions[name](fields, Number(user));
    const itemid = Number(fields.itemid) || drafts.size + 1;
    const contents = Buffer.from(await fields.file_1.arrayBuffer());
    const file = {
      path: (fields.filepath ?? "/").slice(1) + fields.file_1.name,
      contents,
      time: site.clock,
    };
    drafts.set(`${itemid}`, [...(drafts.get(`${itemid}`) ?? []), file]);
    return [{ itemid }];
  }

  let atOnce = 0;
  const origin = await serve(async (request, response) => {
    site.mostAtOnce = Math.max(site.mostAtOnce, ++atOnce);
    const { pathname, searchParams } = new URL(request.url, origin);
    const sent = await request.toArray().catch(() => undefined);
    if (!sent) return void atOnce--;
    const form = new Response(Buffer.concat(sent), { headers: request.headers });
    const fields = Object.fromEntries(
      request.method === "POST" ? await form.formData() : searchParams,
    );
    const name = pathname.includes("pluginfile") ? "file" : kindOf(pathname, fields.wsfunction);
    site.calls.push(name);
    const trouble = await site.intercept(name, fields);
    const isAnswered = !trouble || trouble === "drop after";
    let body = isAnswered ? await answerTo(name, fields, pathname) : trouble.body;
    atOnce--;
    if (typeof trouble === "string") return void response.destroy();
    if (typeof body === "object" && !Buffer.isBuffer(body)) {
      const kind = kindOf(pathname, fields.wsfunction, body);
      for (const field of shapeOf(body))
        if (!SHAPES[kind].includes(field)) unreal.add(kind + field);
      body = JSON.stringify(body);
    }
    const date = new Date(site.clock * 1000).toUTCString();
    response.writeHead(trouble?.status ?? 200, { date, ...trouble?.headers }).end(body);
  });
  site.root = `${origin}/learn`;
  site.page = `${site.root}/mod/assign/view.php?id=${MODULE_ID}`;
  return site;
}
