// The script of a student's page.

import { render } from "preact";
import { Player, type PlayerProps } from "../disk/player.js";

for (const placeholder of document.querySelectorAll<HTMLElement>("[data-player]")) {
  const props = JSON.parse(placeholder.dataset.player!) as PlayerProps;
  placeholder.replaceChildren();
  render(<Player {...props} />, placeholder);
}
