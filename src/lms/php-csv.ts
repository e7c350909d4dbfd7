// PHP, and so Moodle, does not double a quote that follows a backslash. A cell may also end in a
// backslash, so `\",` is either text or the end of a cell: only the row's width says which.

/** The rewritten text, or the number of the first line that no reading fits, counted from 1. */
export function toStandardCsv(text: string, delimiter: string, width: number): string | number {
  const cell = String.raw`( *"[^"]*(?:(?:(?<=\\)"|"")[^"]*)*"|[^"${delimiter}\n]*)`;
  const row = new RegExp(`${Array(width).fill(cell).join(`[${delimiter}]`)}(?:\n|$)`, "y");
  const line = /.*?(?:\n|$)/sy;
  let standard = "";
  for (let at = 0; at < text.length;) {
    row.lastIndex = line.lastIndex = at;
    const [read, ...cells] = row.exec(text) ?? line.exec(text)!;
    if (cells.length === 0 && read.includes('\\"')) return text.slice(0, at).split("\n").length;
    standard += cells.length === 0 ? read : `${cells.map(requote).join(delimiter)}\n`;
    at += read.length;
  }
  return standard;
}

function requote(cell: string): string {
  return cell.replace(/(?<=^ *").*(?="$)/s, (inner) =>
    // A spreadsheet has doubled every quote already.
    /^[^"]*(""[^"]*)*$/.test(inner) ? inner : inner.replaceAll('\\"', '\\""'),
  );
}
