// Compares two spellings of a person's name. A name can rule a row out, but never picks one.

/** What is left of a letter that an encoding lost or misread. */
const GARBLED = /[?\ufffd]|(?![\0-\x7f])[\p{S}\p{Cc}]/u;

/** Without case, accents, the characters that a file name cannot hold, or garbled words. */
export function wordsOfName(name: string): string[] {
  return name
    .replace(/\S+/g, (word) => (GARBLED.test(word) ? "" : word))
    .normalize("NFKD")
    .toLowerCase()
    .replace(/(amp|quot|#0?39);|[\p{M}&<>"`|'’:\\/]/gu, "")
    .split(/[^\p{L}\p{N}]+/u)
    .filter(Boolean);
}

/** Whether every word of `part` is in `whole`. Some scripts need no space between words. */
export function isWithin(part: string, whole: string): boolean {
  const [some, all] = [wordsOfName(part), wordsOfName(whole)];
  return some.every((word) => all.includes(word)) || some.join("") === all.join("");
}

/** Either may have more words: a middle name, a user name, or "Suspended". */
export function namesAgree(a: string, b: string): boolean {
  return isWithin(a, b) || isWithin(b, a);
}
