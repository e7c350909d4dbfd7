// The browser's storage. Where it is refused or full, values last as long as the page is open.

const unstored = new Map<string, string>();

/** Undefined if there is no such value, or it is no JSON. */
export function readStored(key: string): unknown {
  try {
    return JSON.parse(unstored.get(key) ?? localStorage.getItem(key) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}

export function store(key: string, value: unknown): void {
  try {
    localStorage.setItem(key, JSON.stringify(value));
    unstored.delete(key);
  } catch {
    unstored.set(key, JSON.stringify(value));
  }
}

export function storedKeys(prefix: string): string[] {
  const keys = new Set(unstored.keys());
  try {
    for (const key of Object.keys(localStorage)) keys.add(key);
  } catch {
    // Then all that there is, is unstored.
  }
  return [...keys].filter((key) => key.startsWith(prefix));
}

/** Whether closing the page would lose something. */
export function hasUnstored(): boolean {
  return unstored.size > 0;
}
