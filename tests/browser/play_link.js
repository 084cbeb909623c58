// Plays the battle behind a link to its end, by touch.

import assert from "node:assert/strict";
import { browser, visit } from "./browser.js";
import { playToTheEnd } from "./touch.js";

const { page, close } = await visit(process.argv[2], 390, { reducedMotion: "reduce" });
assert.ok((await playToTheEnd(page)) > 3);
await close();
await browser.close();
