// The open student is in the address, so that Back, reloading and bookmarks work.

import { useLayoutEffect, useState } from "preact/hooks";

/** A student's neighbours are those in the grid, or in `mark`, those in the marker's share. */
export type View = "student" | "mark";

export interface Route {
  view: View;
  id: string | null;
}

export function linkTo(id: string, view: View = "student"): string {
  return `#${new URLSearchParams({ [view]: id })}`;
}

export function goTo(id: string, view: View): void {
  location.hash = linkTo(id, view);
  // The browser's own event comes later, and keys that are pressed meanwhile would go astray.
  dispatchEvent(new Event("hashchange"));
}

function currentRoute(): Route {
  const parameters = new URLSearchParams(location.hash.slice(1));
  const view = parameters.has("mark") ? "mark" : "student";
  return { view, id: parameters.get(view) };
}

export function useRoute(): Route {
  const [route, setRoute] = useState(currentRoute);
  useLayoutEffect(() => {
    const update = (): void => setRoute(currentRoute());
    addEventListener("hashchange", update);
    return () => removeEventListener("hashchange", update);
  }, []);
  return route;
}
