import { printableLine } from "./printable.js";

/** `plural(1, "byte")` is "1 byte", and `plural(4, "byte")` is "4 bytes". */
export function plural(count: number, noun: string, nouns = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : nouns}`;
}

/** "a, b, c and 4 more". */
export function listSome(items: readonly string[], most = 5): string {
  const shown = items.slice(0, most).join(", ");
  return items.length > most ? `${shown} and ${items.length - most} more` : shown;
}

/** Orders "test2" before "test10", and the same in every locale. */
export function compareNames(a: string, b: string): number {
  return compareText(padNumbers(a), padNumbers(b)) || compareText(a, b);
}

function padNumbers(name: string): string {
  return name.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(20, "0"));
}

function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** As one word of a command that someone will paste into a shell. A student may have chosen it. */
export function shellWord(text: string): string {
  const word = printableLine(text).replace(/^-/, "./-");
  return /^[\w./@+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
