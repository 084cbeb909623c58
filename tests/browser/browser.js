// Headless Chromium, and Lictor on loopback. LICTOR names the binary, and CHROMIUM the browser
// if it is not `chromium` on the path.

/** @import { Page } from "playwright-core" */
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";

process.setMaxListeners(0);

export const LICTOR = resolve(process.env.LICTOR ?? "target/debug/lictor");
export const HOSTILE = "<img src=x onerror=alert(1)>";

const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
export const browser = await chromium.launch({ executablePath });

/** It is deleted when the process ends. */
export function folder() {
  const path = mkdtempSync(join(tmpdir(), "lictor-"));
  process.on("exit", () => rmSync(path, { recursive: true, force: true }));
  return path;
}

/** A scenario in which every name is markup. */
export function hostileScenario() {
  const [path, text] = [join(folder(), "hostile.toml"), readFileSync("tests/cli/skirmish.toml", "utf8")];
  writeFileSync(path, text.replace(/"(Skirmish|Romans|Legion|Warband|Correus)"/g, `"${HOSTILE}"`));
  return path;
}

/** Runs `lictor play --web`, or another command that prints an address. @param {string[]} args */
export async function serve(args, cwd = folder(), command = ["play", "--web"]) {
  const child = spawn(LICTOR, [...command, "--no-open", ...args], { cwd, env: { LICTOR_EFFORT: "0" }, stdio: ["ignore", "pipe", "ignore"] });
  const kill = () => child.kill("SIGKILL");
  process.on("exit", kill);
  const [url] = await once(createInterface(child.stdout), "line");
  child.stdout.destroy();
  child.unref();
  return { url: String(url), cwd, stop: () => (child.ref(), kill(), once(child, "exit")) };
}

/**
 * A phone if it is narrow. `close` fails if a script failed, or anything was fetched from elsewhere.
 * @param {string} url
 * @param {import("playwright-core").BrowserContextOptions} options
 */
export async function visit(url, width = 390, options = {}) {
  const isPhone = width < 600;
  const page = await browser.newPage({ viewport: { width, height: 844 }, isMobile: isPhone, hasTouch: true, ...options });
  const own = [url.startsWith("file:") ? url : new URL(url).origin, "data:", "blob:"];
  /** @type {string[]} */
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.stack ?? error.message));
  page.on("console", (message) => message.text().startsWith("Failed to load") || faults.push(message.text()));
  page.on("dialog", () => faults.push("a name ran as a script"));
  page.on("request", (request) => own.some((it) => request.url().startsWith(it)) || faults.push(request.url()));
  await page.goto(url);
  const close = async () => {
    assert.ok((await page.evaluate(() => document.documentElement.scrollWidth)) <= width, "the page scrolls sideways");
    await page.close();
    assert.deepEqual(faults, []);
  };
  return { page, close };
}

/** Waits until the board has dealt with every tap. @param {Page} page */
export const idle = (page) => page.locator('#board[aria-busy="false"]').waitFor();
