/**
 * Makes a group of buttons one tab stop: the arrow keys, Home and End move among them, row by row
 * as they are laid out. Returns the button that took the focus.
 */
export function moveFocus(event: KeyboardEvent): HTMLButtonElement | undefined {
  const buttons = [...(event.currentTarget as HTMLElement).querySelectorAll("button")];
  const at = buttons.indexOf(event.target as HTMLButtonElement);
  if (at < 0 || event.altKey || event.ctrlKey || event.metaKey) return undefined;
  const rowOf = (button: HTMLElement): number => button.getBoundingClientRect().bottom;
  const columns = buttons.filter((button) => rowOf(button) === rowOf(buttons[0]!)).length;
  const target = {
    ArrowLeft: at - 1,
    ArrowRight: at + 1,
    ArrowUp: at - columns,
    ArrowDown: at + columns,
    Home: 0,
    End: buttons.length - 1,
  }[event.key];
  if (target === undefined) return undefined;
  event.preventDefault();
  buttons[target]?.focus();
  return buttons[target];
}

/** Moves the focus with the arrow keys, and chooses the button that gets it. */
export function moveChoice(event: KeyboardEvent): void {
  moveFocus(event)?.click();
}
