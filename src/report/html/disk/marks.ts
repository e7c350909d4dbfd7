import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { PicturePart } from "./differences.js";

export interface Marks {
  parts: ReadonlySet<PicturePart>;
  /** How a marked part is drawn, and what a screen reader says of it. */
  kind: "differs" | "changed";
}

export const MarksContext = createContext<Marks>({ parts: new Set(), kind: "differs" });

/** Gives a function that says how a part of the picture is marked, if it is. */
export function useMark(): (part: PicturePart) => Marks["kind"] | undefined {
  const { parts, kind } = useContext(MarksContext);
  return (part) => (parts.has(part) ? kind : undefined);
}
