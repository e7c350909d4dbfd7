// A fragment is a short run of tokens, known by its hash.

import type { Token } from "./normal/index.js";

/** About a statement's worth, so that a copy with its statements shuffled keeps most of them. */
export const FRAGMENT_LENGTH = 8;

/** FNV-1a, cut to the 30 bits that V8 keeps in a Map without allocating. */
export function hashText(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash >>> 2;
}

/**
 * The fragment that starts at each token. A variable counts by where in the fragment it last
 * stood, so `a = a + b` is `x = x + y`, and is not `x = y + z`.
 */
export function fragmentsOf(tokens: Token[]): number[] {
  const lastSeen = new Map<string, number>();
  const hashes = tokens.map(({ text }) => hashText(text));
  const distances = tokens.map(({ variable }, at) => {
    if (variable === undefined) return Infinity;
    const distance = at - (lastSeen.get(variable) ?? -Infinity);
    lastSeen.set(variable, at);
    return distance;
  });
  return tokens.slice(FRAGMENT_LENGTH - 1).map((_, start) => {
    let hash = 0;
    for (let place = 0; place < FRAGMENT_LENGTH; place++) {
      const distance = distances[start + place]!;
      hash = Math.imul(hash ^ (distance <= place ? distance : hashes[start + place]!), 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    return hash >>> 2;
  });
}
