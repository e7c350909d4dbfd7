// The open student is in the address, so that Back, reloading and bookmarks work.

import { useLayoutEffect, useState } from "preact/hooks";

export function linkTo(id: string): string {
  return `#${new URLSearchParams({ student: id })}`;
}

function openId(): string | null {
  return new URLSearchParams(location.hash.slice(1)).get("student");
}

export function useOpenId(): string | null {
  const [id, setId] = useState(openId);
  useLayoutEffect(() => {
    const update = (): void => setId(openId());
    addEventListener("hashchange", update);
    return () => removeEventListener("hashchange", update);
  }, []);
  return id;
}
