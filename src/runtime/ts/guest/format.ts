const MOST_ITEMS = 100;

/** What `console.log` prints: near enough to Node's form for debugging. */
export function format(values: unknown[]): string {
  const rest = [...values];
  const words: string[] = [];
  if (typeof rest[0] === "string") {
    const template = rest.shift() as string;
    words.push(
      template.replace(/%[sdifoO]/g, (mark) => (rest.length ? plain(rest.shift()) : mark)),
    );
  }
  return [...words, ...rest.map(plain)].join(" ");
}

function plain(value: unknown): string {
  return typeof value === "string" ? value : inspect(value, 0);
}

function inspect(value: unknown, depth: number): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "function") return `[Function ${value.name}]`;
  if (typeof value !== "object" || value === null) return String(value);
  if (value instanceof Error) return String(value);
  if (depth > 2) return "[…]";

  const inner = (item: unknown): string => inspect(item, depth + 1);
  if (value instanceof Uint8Array) return `[ ${value.subarray(0, MOST_ITEMS).join(", ")} ]`;
  if (Array.isArray(value) || value instanceof Set || value instanceof Map) {
    return `[ ${[...(value as unknown[])].slice(0, MOST_ITEMS).map(inner).join(", ")} ]`;
  }
  const fields = Object.entries(value).slice(0, MOST_ITEMS);
  return `{ ${fields.map(([key, item]) => `${key}: ${inner(item)}`).join(", ")} }`;
}
