// A player who has only a finger.

/** @import { Page } from "playwright-core" */
import assert from "node:assert/strict";
import { idle } from "./browser.js";

/** In each activation. The suggestion gives the rest of the orders. */
const ORDERS_BY_HAND = 2;

/** @param {Page} page @param {string} selector */
export async function tap(page, selector) {
  await page.locator(selector).first().tap();
  await idle(page);
}

/** @param {Page} page @param {string} label */
export const press = (page, label) => tap(page, `button:text-is("${label}")`);

/** @param {Page} page @param {string} unit */
export const hexOf = (page, unit) => page.locator(`[data-unit="${unit}"]`).getAttribute("data-at");

/** @param {Page} page @param {string} selector */
export async function middleOf(page, selector) {
  const box = await page.locator(selector).boundingBox();
  assert.ok(box);
  return { x: box.x + box.width / 2, y: box.y + box.height / 2, width: box.width };
}

/** Each finger goes from its first point to its second. @param {Page} page @param {{ x: number, y: number }[][]} fingers */
export async function swipe(page, fingers) {
  const session = await page.context().newCDPSession(page);
  for (let step = 0; step <= 6; step++) {
    const touchPoints = fingers.map(([a, b], id) => ({ id, x: a.x + ((b.x - a.x) * step) / 6, y: a.y + ((b.y - a.y) * step) / 6 }));
    await session.send("Input.dispatchTouchEvent", { type: step ? "touchMove" : "touchStart", touchPoints });
  }
  await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await idle(page);
}

/** @param {Page} page @param {string} selector */
const has = async (page, selector) => (await page.locator(selector).count()) > 0;

/** Attacks if it can, and otherwise goes to the lit hex nearest to the middle. @param {Page} page @param {number} index */
async function giveOrder(page, index) {
  const ready = await page.locator(".ready:not(.general)").all();
  if (!ready.length) return false;
  await ready[index % ready.length].tap({ position: { x: 20, y: 14 }, force: true });
  await idle(page);
  const hex = await page.evaluate(() => {
    const lit = [...document.querySelectorAll(".lit")].filter((it) => it instanceof HTMLElement);
    const cost = (/** @type {HTMLElement} */ it) =>
      /^(fire|charge|attack|fight)/.test(it.title) ? -1 : Math.abs(parseFloat(it.style.top) - 50) + (it.children.length ? 999 : 0);
    return lit.sort((a, b) => cost(a) - cost(b))[0]?.dataset.hex;
  });
  if (hex) await tap(page, `[data-hex="${hex}"]`);
  if (await has(page, 'button:text-is("Confirm")')) await press(page, "Confirm");
  if (await has(page, '#board[data-mode="looking"]')) await page.keyboard.press("Escape").then(() => idle(page));
  return Boolean(hex);
}

/** Plays until the report is offered, and counts the orders and answers given on the map. @param {Page} page */
export async function playToTheEnd(page) {
  let [onTheMap, inThisActivation] = [0, 0];
  for (;;) {
    await page.locator('#board[aria-busy="false"] #buttons > :not(:text-is("Undo"))').first().waitFor({ timeout: 60_000 });
    if (await has(page, 'a:text-is("Read the report")')) return onTheMap;
    if (!(await has(page, 'button:text-is("Suggest")'))) {
      const isOnMap = await has(page, ".lit");
      await tap(page, isOnMap ? ".lit" : '#buttons button:not(:text-is("Undo"))');
      onTheMap += Number(isOnMap);
    } else if (inThisActivation++ < ORDERS_BY_HAND) {
      onTheMap += Number(await giveOrder(page, onTheMap + inThisActivation));
    } else {
      await press(page, "Suggest");
      await tap(page, "#buttons .main");
      inThisActivation = 0;
    }
  }
}
