// The script of the class report.

import { render } from "preact";
import { App } from "../class/app.js";
import { readOverview } from "../class/embedded.js";

render(<App overview={readOverview()} />, document.querySelector("main")!);
