// Moodle as a test sees it: what it exports, and what it makes of an upload. This follows Moodle's
// rules and shares no code with the grader. A student is { id, name, files, text, status, group }.
// Dates are `uploaded` for their files, and `changed` and `graded` for their row.

import yauzl from "yauzl";

const SEPARATORS = { folders: "/", "old-folders": "_/", flat: "_" };
export const MOODLE_LAYOUTS = Object.keys(SEPARATORS);

/** The files of "Download all submissions", by path: pass them to `zip` or to `workspace`. */
export function moodleDownload(students, layout = "folders") {
  const entries = students.flatMap(({ id, name, files = {}, text, uploaded }) => {
    const prefix = name.replaceAll("_", " ").replace(/[&<>"`|':\\/]/g, "") + (id ? `_${id}` : "");
    const path = (plugin, file) =>
      `${prefix}_assignsubmission_${plugin}${SEPARATORS[layout]}${file}`;
    return [
      ...Object.entries(files).map(([file, contents]) => [
        path("file", file),
        uploaded ? { contents, date: uploaded } : contents,
      ]),
      ...(text ? [[path("onlinetext", "onlinetext.html"), text]] : []),
    ];
  });
  return Object.fromEntries(entries);
}

/** As a teacher sees it whose clock is `zone` minutes ahead of the server's. */
function moodleDate(date, zone) {
  const shown = new Date(date.getTime() + zone * 60_000);
  const part = (options) => shown.toLocaleString("en-US", { timeZone: "UTC", ...options });
  const day = `${shown.getUTCDate()} ${part({ month: "long" })} ${shown.getUTCFullYear()}`;
  const time = part({ timeStyle: "short" }).replace(/\s/, " ");
  return `${part({ weekday: "long" })}, ${day}, ${time}`;
}

/** The grading worksheet, as PHP's fputcsv writes it. */
export function moodleWorksheet(students, { maximum = "100.00", zone = 0 } = {}) {
  const hasGroups = students.some((student) => student.group);
  const rows = [
    ["Identifier", "Full name", "Email address", "Status", ...(hasGroups ? ["Group"] : [])]
      .concat(["Grade", "Maximum Grade", "Grade can be changed", "Last modified (submission)"])
      .concat(["Last modified (grade)", "Feedback comments"]),
    ...students.map(({ id, name, status, group, grade, comment, locked, changed, graded }) =>
      [`Participant ${id}`, name, `s${id}@example.edu`, status ?? "Submitted for grading"]
        .concat(hasGroups ? [group ?? "Default group"] : [])
        .concat([grade ?? "", maximum, locked ? "No" : "Yes"])
        .concat([moodleDate(changed ?? new Date("2026-03-02T21:05Z"), zone)])
        .concat([graded ? moodleDate(graded, zone) : "-", comment ?? ""]),
    ),
  ];
  return writeCsvAsPhp(rows);
}

/** PHP's fputcsv, which does not double a quote that follows a backslash. */
export function writeCsvAsPhp(rows) {
  const quote = (cell) => (/[ ,"\\\n]/.test(cell) ? `"${cell.replace(/(?<!\\)"/g, '""')}"` : cell);
  return `\ufeff${rows.map((row) => `${row.map(quote).join(",")}\n`).join("")}`;
}

/** A stored comment as the worksheet has it: without tags or entities, and on one line. */
export function exportComment(html) {
  const named = { amp: "&", lt: "<", gt: ">", quot: '"' };
  return html
    .replace(/<[^>]*>?/g, "")
    .replace(/&(\w+);|&#(\d+);/g, (_, name, code) => named[name] ?? String.fromCharCode(code))
    .replaceAll("\n", "   ");
}

/** PHP's fgetcsv with its backslash escape on, after Moodle has evened out the line ends. */
export function readCsvAsPhp(bytes) {
  const text = new TextDecoder("utf-8", { fatal: true }).decode(bytes).replace(/\r\n?/g, "\n");
  const rows = [[]];
  const cells = /(?:"((?:\\[^]|""|[^"\\])*)")?([^,\n]*)(,|\n|$)/gy;
  for (const { 1: quoted = "", 2: rest, 3: end, index } of text.matchAll(cells)) {
    if (index === text.length && rows.at(-1).length === 0) break;
    rows.at(-1).push(quoted.replace(/\\[^]|""/g, (pair) => (pair === '""' ? '"' : pair)) + rest);
    if (end === "") break;
    if (end === "\n") rows.push([]);
  }
  return rows.filter((row) => row.length > 0);
}

/**
 * What an upload with the form's defaults stores: { grade, comment } by participant id.
 * Throws where Moodle rejects the whole file.
 */
export function importWorksheet(bytes, { maximum = 100, words = {} } = {}) {
  const { identifier = "Identifier", grade = "Grade", participant = "Participant " } = words;
  const { modified = "Last modified (grade)", feedback = "Feedback comments" } = words;
  const [header, ...rows] = readCsvAsPhp(bytes);
  for (const name of [identifier, grade, modified]) {
    if (!header.includes(name)) throw new Error(`Moodle rejects a file without "${name}".`);
  }
  const stored = {};
  for (const row of rows) {
    if (row.length !== header.length) throw new Error("Moodle rejects a row of another length.");
    const cell = (name) => row[header.indexOf(name)];
    const id = Buffer.from(cell(identifier)).subarray(Buffer.byteLength(participant)).toString();
    if (!/^\d+$/.test(id)) continue;
    const number = parseFloat(cell(grade).replaceAll(" ", "")) || 0;
    const isTaken = cell(grade).trim() !== "" && number >= 0 && number <= maximum;
    stored[id] = {
      grade: isTaken ? number : undefined,
      comment: header.indexOf(feedback) > 0 ? cell(feedback) : undefined,
    };
  }
  return stored;
}

/** The feedback files that the strictest version stores: { [file name]: text } by id. */
export async function importFeedbackZip(bytes) {
  const archive = await yauzl.fromBufferPromise(bytes);
  const stored = {};
  for await (const entry of archive.eachEntry()) {
    const [, id, subtype, type, ...rest] = entry.fileName.split("_");
    const isPlugin = /^assign(submission|feedback)$/.test(subtype) && type === "file";
    const isHidden = /^[.~]/.test(entry.fileName.split("/").at(-1));
    if (!isPlugin || isHidden || !/^\d+$/.test(id) || rest.length === 0) continue;
    const chunks = await (await archive.openReadStreamPromise(entry)).toArray();
    (stored[id] ??= {})[rest.join("_").replace(/^\//, "")] = Buffer.concat(chunks).toString();
  }
  return stored;
}
