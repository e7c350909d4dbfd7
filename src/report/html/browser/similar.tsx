// The script of the page of similar solutions.

import { render } from "preact";
import { App } from "../similar/app.js";
import { type Summary, SUMMARY_ID } from "../similar/embedded.js";
import { readJson } from "../unpack.js";

render(<App summary={readJson<Summary>(SUMMARY_ID)} />, document.querySelector("main")!);
