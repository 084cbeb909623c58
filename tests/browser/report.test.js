/** @import { Page } from "playwright-core" */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { HOSTILE, LICTOR, browser, folder, hostileScenario, visit } from "./browser.js";

after(() => browser.close());

/** @param {string} scenario */
function demo(scenario) {
  const out = folder();
  execFileSync(LICTOR, ["demo", scenario, "--seed", "1", "--out", out], { stdio: "ignore" });
  return { url: pathToFileURL(`${out}/report.html`).href, maps: readdirSync(`${out}/maps`).length };
}

/** @param {Page} page */
const pixels = (page) =>
  page.locator("#screen").evaluate(async (/** @type {HTMLImageElement} */ image) => {
    await image.decode();
    const canvas = Object.assign(document.createElement("canvas"), { width: 200, height: 200 });
    canvas.getContext("2d")?.drawImage(image, 0, 0, 200, 200);
    return canvas.toDataURL();
  });

const { url, maps } = demo("first-battle");

for (const width of [390, 1280]) {
  test(`the replay and the maps of report.html work at ${width} pixels`, async () => {
    const { page, close } = await visit(url, width);
    await page.locator("body[data-ready]").waitFor({ timeout: 120_000 });
    const [first, count] = [await pixels(page), page.locator("#count")];
    assert.ok(await page.isDisabled("#back"));
    await page.click("#next");
    assert.equal(await count.innerText(), `2 of ${maps}`);
    assert.notEqual(await pixels(page), first);
    await page.fill("#slider", String(maps - 1));
    assert.ok(await page.isDisabled("#next"));
    assert.equal(await page.locator("#steps ul:visible").count(), 1);
    await page.fill("#slider", "0");
    assert.equal(await pixels(page), first);
    await page.click("#play");
    await page.getByRole("button", { name: "Pause" }).click();
    assert.notEqual(await count.innerText(), `1 of ${maps}`);
    for (const button of await page.locator("button").all()) {
      const box = await button.boundingBox();
      assert.ok(box && Math.min(box.width, box.height) >= 44, "a button is too small for a thumb");
    }

    const rounds = await page.locator(".round").all();
    assert.ok(rounds.length);
    for (const round of rounds) {
      const image = round.locator("img");
      await image.scrollIntoViewIfNeeded();
      assert.ok(await image.evaluate((/** @type {HTMLImageElement} */ it) => it.decode().then(() => it.naturalWidth)));
      const [words, picture] = [await round.locator("p").first().boundingBox(), await image.boundingBox()];
      assert.equal(words && picture && picture.x >= words.x + words.width, width > 600);
    }
    await close();
  });
}

test("names in report.html stay text", async () => {
  const { page, close } = await visit(demo(hostileScenario()).url);
  assert.equal(await page.locator("h1").innerText(), HOSTILE);
  assert.equal(await page.locator("img[onerror]").count(), 0);
  await close();
});

test("report.html can be read without scripts", async () => {
  const page = await browser.newPage({ javaScriptEnabled: false });
  await page.goto(url);
  assert.ok(await page.isHidden("#replay"));
  assert.equal(await page.locator("img:visible").count(), 5);
});
