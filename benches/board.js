// What the board costs in bytes and in time, in Chromium at a phone's size:
// `LICTOR=target/release/lictor node benches/board.js`.

import { browser, idle, serve, visit } from "../tests/browser/browser.js";
import { press, tap } from "../tests/browser/touch.js";

const ACTIVATIONS = 9;

/** @param {number[]} figures */
function spread(figures) {
  const sorted = figures.toSorted((a, b) => a - b);
  return `${sorted[sorted.length >> 1].toFixed(1)} (median), ${sorted.at(-1)?.toFixed(1)} (worst) of ${sorted.length}`;
}

const { url } = await serve(["trebia", "--computer", "second", "--seed", "1"]);
const { page, close } = await visit(url, 390, { reducedMotion: "reduce" });
await idle(page);

/** Kilobytes received since the last call, headers included. */
const received = () =>
  page.evaluate(() => {
    const entries = /** @type {PerformanceResourceTiming[]} */ (performance.getEntriesByType("resource"));
    performance.clearResourceTimings();
    return entries.reduce((sum, entry) => sum + entry.transferSize, 0) / 1000;
  });

/** Milliseconds from a tap on a unit to the frame that shows its hexes. @param {string} unit */
const select = (unit) =>
  page.locator(`[data-unit="${unit}"]`).evaluate(async (/** @type {HTMLElement} */ element) => {
    const start = performance.now();
    element.click();
    while (document.getElementById("board")?.ariaBusy === "true") await new Promise(requestAnimationFrame);
    return performance.now() - start;
  });

const html = await page.evaluate(() => /** @type {PerformanceResourceTiming} */ (performance.getEntriesByType("navigation")[0]).transferSize);
console.log(`First view of the Trebia: ${((await received()) + html / 1000).toFixed(0)} KB`);
/** @type {number[][]} */
const [delays, moves] = [[], []];
const has = (/** @type {string} */ label) => page.locator(`button:text-is("${label}")`).count();
for (let activation = 0; activation < ACTIVATIONS; activation++) {
  while (!(await has("Suggest"))) await tap(page, '#buttons button:not(:text-is("Undo"))');
  for (const unit of await page.locator(".ready").evaluateAll((all) => all.map((it) => String(it.dataset.unit)))) {
    await received();
    delays.push(await select(unit));
    if (await page.locator(".lit:empty").count()) await tap(page, ".lit:empty");
    if (await page.locator('#board[data-mode="home"]').count()) {
      moves.push(await received());
      await press(page, "Undo");
    }
    await page.keyboard.press("Escape");
    await idle(page);
  }
  await press(page, "Suggest");
  await tap(page, "#buttons .main");
}
console.log(`KB for selecting a unit and moving it: ${spread(moves)}`);
console.log(`Milliseconds from a tap to its legal hexes: ${spread(delays)}`);
await close();
await browser.close();
