import assert from "node:assert/strict";
import { resolve } from "node:path";
import { after, test } from "node:test";
import { HOSTILE, browser, hostileScenario, idle, serve, visit } from "./browser.js";
import { hexOf, middleOf, playToTheEnd, press, swipe, tap } from "./touch.js";

const DRILL = resolve("tests/discord/drill.toml");
after(() => browser.close());

/** @param {string[]} args */
async function begin(args, width = 390) {
  const server = await serve(args);
  const visitor = await visit(server.url, width);
  await idle(visitor.page);
  return { ...server, ...visitor };
}

for (const [rules, scenario] of [["WRG", "medway"], ["Impetus", "adrianople"]]) {
  test(`a whole battle of ${rules} is played by touch, and its page is then its report`, async () => {
    const { url } = await serve([scenario, "--computer", "second", "--seed", "1"]);
    const { page, close } = await visit(url, 390, { reducedMotion: "reduce" });
    assert.ok((await playToTheEnd(page)) > 3);
    await page.reload();
    await page.locator("#replay").waitFor({ timeout: 120_000 });
    assert.match(page.url(), /\/report\/1\/[0-9a-f]{64}$/);
    await close();
  });
}

test("a move is two taps or a drag, and a shot is three taps", async () => {
  const { page, close } = await begin([DRILL]);
  await tap(page, '[data-unit="L1"]');
  await tap(page, '[data-hex="C8"]');
  assert.equal(await hexOf(page, "L1"), "C8");
  await press(page, "Undo");
  assert.equal(await hexOf(page, "L1"), "C9");
  await swipe(page, [[await middleOf(page, '[data-unit="L3"]'), await middleOf(page, '[data-hex="E8"]')]]);
  assert.equal(await hexOf(page, "L3"), "E8");

  await tap(page, '[data-unit="C1"]');
  await tap(page, '[aria-label="Face NE"]');
  await press(page, "Turn here");
  assert.match(String(await page.locator('[data-unit="C1"]').getAttribute("aria-label")), /facing NE/);

  await tap(page, '[data-unit="A1"]');
  await tap(page, '[data-unit="W1"]');
  await press(page, "Confirm");
  await press(page, "Account");
  assert.match(await page.locator("#notes").innerText(), /A1 fires at W1[^]*4 dice/);
  await tap(page, "#earlier");
  assert.equal(await hexOf(page, "L3"), "E9");
  await press(page, "Now");
  assert.equal(await hexOf(page, "L3"), "E8");
  await close();
});

test("an army is deployed by drag, and two fingers zoom", async () => {
  const { page, close } = await begin(["tapae"]);
  await tap(page, "#whole");
  const unit = String(await page.locator(".ready:not(.general)").first().getAttribute("data-unit"));
  await tap(page, `[data-unit="${unit}"]`);
  const hex = await page.locator(".lit:empty").last().getAttribute("data-hex");
  await page.keyboard.press("Escape");
  await swipe(page, [[await middleOf(page, `[data-unit="${unit}"]`), await middleOf(page, `[data-hex="${hex}"]`)]]);
  assert.equal(await hexOf(page, unit), hex);

  const { x, y, width } = await middleOf(page, '[data-hex="H6"]');
  await swipe(page, [-1, 1].map((way) => [{ x: x + 20 * way, y }, { x: x + 60 * way, y }]));
  const zoomed = await middleOf(page, '[data-hex="H6"]');
  assert.ok(Math.abs(zoomed.width / width - 3) < 0.1 && Math.hypot(zoomed.x - x, zoomed.y - y) < 3);
  await close();
});

test("a keyboard gives orders, on the map and in words", async () => {
  const { page, close } = await begin([DRILL], 1280);
  const keys = async (/** @type {string} */ names) => {
    for (const name of names.split(" ")) await page.keyboard.press(name).then(() => idle(page));
  };
  await keys("n n n Enter ArrowUp Enter");
  assert.equal(await hexOf(page, "L1"), "C8");
  await page.getByRole("textbox", { name: "Typed orders" }).fill("advance L2");
  await keys("Enter");
  assert.equal(await hexOf(page, "L2"), "D8");
  await page.getByRole("gridcell", { name: /^D8, clear ground\. L2 Legionaries, Romans, facing N/ }).waitFor();
  await close();
});

test("a second board follows the first, and both come back after a restart", async () => {
  const { page, close, url, cwd, stop } = await begin([DRILL]);
  const other = await visit(url, 1280);
  await idle(other.page);
  await tap(page, '[data-unit="L1"]');
  await stop();
  await page.locator('[data-hex="C8"]').tap();
  await other.page.locator("#offline").waitFor();
  await serve(["--port", new URL(url).port], cwd);
  for (const board of [page, other.page]) await board.locator('[data-unit="L1"][data-at="C8"]').waitFor();
  await other.page.locator("#offline").waitFor({ state: "hidden" });
  await Promise.all([close(), other.close()]);
});

test("a player who comes back watches what they missed", async () => {
  const { page, close, url } = await begin([DRILL]);
  await page.goto("about:blank");
  const other = await visit(url);
  await idle(other.page);
  await tap(other.page, '[data-unit="L1"]');
  await tap(other.page, '[data-hex="C8"]');
  await page.addInitScript(() => {
    const animate = Element.prototype.animate;
    Element.prototype.animate = function (/** @type {Parameters<typeof animate>} */ ...given) {
      document.body.dataset.animated = this.getAttribute("data-piece") ?? "";
      return animate.apply(this, given);
    };
  });
  await page.goto(url);
  await idle(page);
  assert.equal(await page.locator("body").getAttribute("data-animated"), "L1");
  await Promise.all([close(), other.close()]);
});

test("the lobby starts the lesson", async () => {
  const { page, close } = await visit((await serve([])).url);
  await press(page, "Start the lesson");
  await press(page, "Follow the hint");
  await page.getByRole("link", { name: "Battles" }).tap();
  await press(page, "Continue");
  await close();
});

test("names stay text", async () => {
  const { page, close } = await begin([hostileScenario()]);
  await tap(page, '[data-unit="W1"]');
  assert.equal(await page.locator("h1").innerText(), HOSTILE);
  assert.ok((await page.locator("#question").innerText()).includes(HOSTILE));
  assert.equal(await page.locator("img").count(), 0);
  await close();
});
