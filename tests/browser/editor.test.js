/** @import { Page } from "playwright-core" */
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { HOSTILE, LICTOR, browser, folder, hostileScenario, idle, serve, visit } from "./browser.js";
import { hexOf, middleOf, playToTheEnd, swipe, tap } from "./touch.js";

after(() => browser.close());

/** @param {string[]} args */
async function edit(args, width = 390) {
  const { url } = await serve(args, folder(), ["edit"]);
  return visit(url, width, { reducedMotion: "reduce" });
}

/** @param {string} name */
const hex = (name) => `[data-hex="${name}"]`;

/** @param {Page} page @param {string | RegExp} name */
async function press(page, name) {
  await page.getByRole("button", { name }).first().tap();
  await idle(page);
}

/** @param {Page} page @param {string} from @param {string} to */
const drag = async (page, from, to) => swipe(page, [[await middleOf(page, hex(from)), await middleOf(page, hex(to))]]);

/** @param {Page} page @param {string} label @param {string} text */
async function fill(page, label, text) {
  await page.getByLabel(label).fill(text);
  await page.getByLabel(label).blur();
  await idle(page);
}

/** @param {Page} page @param {string} name */
const groundAt = (page, name) => page.locator(hex(name)).getAttribute("aria-label");

test("a small battle is drawn from nothing by touch, tested, downloaded and played", async () => {
  const { page, close } = await edit([]);
  await press(page, "Blank board");
  await press(page, "woods");
  await drag(page, "A3", "C3");
  await press(page, "hill 1");
  await tap(page, hex("B3"));
  await press(page, "stream");
  await drag(page, "H5", "L5");
  await press(page, "defences");
  await tap(page, hex("F7"));
  assert.deepEqual([await groundAt(page, "B3"), await groundAt(page, "J5")], ["B3, woods, hill", "J5, stream"]);

  await press(page, "Armies");
  await fill(page, "Or paste your own list", "Romans\n2x Legionaries A  CS, HI, Pilum  1 6 2 - - - - 3");
  await press(page, "Read this list");
  await press(page, /^Legionaries/);
  await tap(page, hex("H8"));
  await press(page, "Blue");
  await fill(page, "Or paste your own list", "Gauls\n3x Warband C  CS, WB, ImpS  2 5/4 4 - - - - 2");
  await press(page, "Read this list");
  await drag(page, String(await hexOf(page, "W1")), "E4");
  assert.equal(await hexOf(page, "W1"), "E4");
  await tap(page, hex("E4"));
  await page.getByLabel("Group").selectOption("A new group");
  await idle(page);
  await press(page, "Face SE");

  await press(page, "Battle");
  await fill(page, "Title", "The Ford");
  await fill(page, "Last round", "4");
  await press(page, "+ Objective");
  await tap(page, hex("F6"));
  await page.reload();
  await idle(page);
  await press(page, "Play");
  await press(page, "Test the balance");
  assert.match(await page.locator("#balance").innerText({ timeout: 60_000 }), /^Romans \d+, Gauls \d+, drawn \d+/);

  const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Download the file")]);
  assert.equal(download.suggestedFilename(), "the-ford.toml");
  const path = await download.path();
  const { round_limit, armies } = JSON.parse(execFileSync(LICTOR, ["check", path, "--json"], { encoding: "utf8" }));
  assert.deepEqual([round_limit, armies[0].stands, armies[1].groups], [4, 3, ["Centre", "Group 2"]]);
  assert.match(readFileSync(path, "utf8"), /at = "F7", sides = "NE, NW".*facing = "SE".*\[\[objective\]\]\nat = "F6"/s);

  await page.getByRole("button", { name: "Play Romans" }).tap();
  await page.locator("#buttons button").first().waitFor();
  assert.equal(await page.locator("#title").innerText(), "The Ford");
  await playToTheEnd(page);
  await close();
});

test("an ambush is checked as it is set, and a late arrival is given its edges", async () => {
  const { page, close } = await edit(["first-battle"]);
  await press(page, "Armies");
  await tap(page, hex("I3"));
  await press(page, "Ambush");
  assert.match(await page.locator("#warning").innerText(), /^the ambush at I3 can be seen/i);
  await press(page, "Done");
  await drag(page, "I3", "A1");
  assert.equal(await page.locator("#warning").innerText(), "");
  await press(page, "Riders");
  await tap(page, hex("A1"));
  await press(page, "Late arrival");
  await press(page, /^E$/);
  await page.getByLabel("Flank march").tap();
  await idle(page);
  assert.deepEqual(await page.locator("#labels span").allInnerTexts(), ["Hidden", "Round 3", "Round 3"]);
  await press(page, "Battle");
  await press(page, "Edit as text");
  const rules = '[[ambush]]\nstands = "J2"\n\n[[arrival]]\nstands = "H1-H2"\nround = 3\nedges = "E, W"\nflank_march = true\n';
  assert.ok((await page.getByLabel("The file").inputValue()).endsWith(rules));
  assert.equal(await page.locator("#tabs b").count(), 0);
  await close();
});

test("a problem shows where it is, and undo outlasts a reload", async () => {
  const { page, close } = await edit(["first-battle"]);
  await press(page, "crags");
  const { x, y, width } = await middleOf(page, hex("F6"));
  await swipe(page, [[{ x: x - 20, y }, { x: x - 40, y }], [{ x: x + 20, y }, { x: x + 40, y }]]);
  assert.ok((await middleOf(page, hex("F6"))).width > 1.5 * width);
  assert.ok(await page.locator("#undo").isDisabled(), "two fingers paint nothing");
  await tap(page, hex("F8"));
  assert.equal(await page.locator("#warning").innerText(), "F8 is crags, where no one can go");
  assert.ok(await page.locator("#rings .wrong").count());
  await page.reload();
  await idle(page);
  await press(page, "Play");
  await press(page, /^F8 is crags/);
  assert.equal(await page.locator("#panel h2").innerText(), "L2 Legionaries");
  await press(page, "Undo");
  assert.equal(await page.locator("#rings .wrong").count(), 0);
  await press(page, "Redo");
  assert.match(String(await groundAt(page, "F8")), /crags/);
  await close();
});

test("with a mouse and keys, Save changes only what was edited, and names stay text", async () => {
  const path = hostileScenario();
  const before = `# Mine\n${readFileSync(path, "utf8")}`;
  writeFileSync(path, before);
  const { page, close } = await edit([path], 1280);
  await idle(page);
  assert.equal(await page.locator("#title").innerText(), HOSTILE);
  const from = String(await hexOf(page, "L1"));
  await page.locator(hex(from)).dragTo(page.locator(hex("A4")));
  await idle(page);
  assert.equal(await hexOf(page, "L1"), "A4");
  await page.keyboard.press("Control+z");
  await idle(page);
  for (const tab of ["Armies", "Play", "Battle"]) await page.locator("#tabs").getByText(tab).click();

  // The answer to one box must not disturb the typing in the next.
  await page.getByLabel("Title").fill("Mine");
  await page.keyboard.press("Tab");
  await page.keyboard.press("Control+End");
  await page.keyboard.type(" Hold ");
  await idle(page);
  await page.keyboard.type("on.");
  await page.getByRole("button", { name: "Save" }).click();
  await idle(page);
  assert.equal(readFileSync(path, "utf8"), before.replace(/title = .*/, 'title = "Mine"').replace("to keep.", "$& Hold on."));

  writeFileSync(path, before);
  await fill(page, "Title", "Yours");
  await page.getByRole("button", { name: "Save" }).click();
  await page.getByText("Something else has changed the file").waitFor();
  assert.equal(readFileSync(path, "utf8"), before);
  await close();
});

test("a file that is not TOML opens as text, and can be corrected there", async () => {
  const [path, good] = [join(folder(), "broken.toml"), readFileSync("tests/cli/skirmish.toml", "utf8")];
  writeFileSync(path, good.replace("title =", "title"));
  const { page, close } = await edit([path]);
  await press(page, /^Line 2: this is not valid TOML/);
  assert.match(await page.evaluate(() => String(getSelection())), /^title "Skirmish"$/);
  await fill(page, "The file", good);
  assert.ok(await hexOf(page, "L1"));
  await close();
});

test("a new file is made by Save, and one that cannot be made is refused at once", async () => {
  const path = join(folder(), "new.toml");
  const refused = spawnSync(LICTOR, ["edit", join(path, "a.toml"), "--no-open"], { cwd: folder(), encoding: "utf8" });
  assert.deepEqual([refused.status, refused.stderr.includes("a.toml: ")], [2, true]);
  const { page, close } = await edit([path]);
  await page.getByRole("article", { name: "WRG" }).getByText("Generated board").tap();
  await press(page, "Save");
  assert.match(readFileSync(path, "utf8"), /^rules = "wrg".*map = """[^"]*[1w*fmv~]/s);
  await close();
});

test("the lobby leads to the editor, which offers earlier work", async () => {
  const { url } = await serve([]);
  const { page, close } = await visit(url);
  await page.getByText("Draw a battle").tap();
  await press(page, "Falkirk");
  await page.goto(url);
  await page.getByText("Draw a battle").tap();
  await page.locator('h2:text-is("Continue") + div button').tap();
  await idle(page);
  assert.equal(await hexOf(page, "K1"), "D13");
  await close();
});
