// The script of a student's page.

import { type ComponentType, h, render } from "preact";
import { Player } from "../disk/player.js";
import { Stepper } from "../path/stepper.js";

/** Each element with the attribute `data-NAME` holds the props of the component that replaces it. */
function fillPlaceholders<Props extends object>(
  name: string,
  component: ComponentType<Props>,
): void {
  for (const placeholder of document.querySelectorAll<HTMLElement>(`[data-${name}]`)) {
    const props = JSON.parse(placeholder.dataset[name]!) as Props;
    placeholder.replaceChildren();
    render(h(component, props), placeholder);
  }
}

fillPlaceholders("player", Player);
fillPlaceholders("stepper", Stepper);
