"""Tries report.html in headless Chromium, as a phone and as a desktop.

    pip install playwright
    python3 tests/browser/report_page.py target/debug/lictor [--screenshots DIR]

It uses the `chromium` on PATH, or the browser that CHROMIUM names.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Browser, Page, expect, sync_playwright

HOSTILE = "<img src=x onerror=alert(1)>"
SCENARIO = Path(__file__).parent.parent / "cli" / "skirmish.toml"
PIXELS = """async () => {
    const image = document.getElementById("screen");
    await image.decode();
    const canvas = Object.assign(document.createElement("canvas"), {width: 200, height: 200});
    canvas.getContext("2d").drawImage(image, 0, 0, 200, 200);
    return canvas.toDataURL();
}"""


def demo(lictor: str, scenario: str, out: Path) -> Path:
    command = [lictor, "demo", scenario, "--seed", "1", "--out", str(out)]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return out / "report.html"


def visit(browser: Browser, report: Path, width: int, faults: list[str]) -> Page:
    is_phone = width < 600
    page = browser.new_page(viewport={"width": width, "height": 844}, is_mobile=is_phone, has_touch=is_phone)
    own = (report.as_uri(), "data:", "blob:")
    page.on("pageerror", lambda error: faults.append(f"script error: {error}"))
    page.on("console", lambda message: faults.append(f"console: {message.text}"))
    page.on("dialog", lambda dialog: faults.append("a name ran as script"))
    page.on("request", lambda request: None if request.url.startswith(own) else faults.append(request.url))
    page.goto(report.as_uri())
    page.wait_for_selector("body[data-ready]", timeout=120_000)
    assert page.evaluate("document.documentElement.scrollWidth") <= width, "the page scrolls sideways"
    return page


def try_replay(page: Page, maps: int) -> None:
    count = page.locator("#count")
    expect(count).to_have_text(f"1 of {maps}")
    expect(page.locator("#back")).to_be_disabled()
    first: str = page.evaluate(PIXELS)
    page.click("#next")
    expect(count).to_have_text(f"2 of {maps}")
    assert page.evaluate(PIXELS) != first, "a step does not change the map"
    page.fill("#slider", str(maps - 1))
    expect(page.locator("#next")).to_be_disabled()
    expect(page.locator("#steps ul:visible")).to_have_count(1)
    page.fill("#slider", "0")
    assert page.evaluate(PIXELS) == first, "going back does not give the first map"
    page.click("#play")
    expect(count).not_to_have_text(f"1 of {maps}")
    page.get_by_role("button", name="Pause").click()
    for button in page.locator("button").all():
        box = button.bounding_box()
        assert box and min(box["width"], box["height"]) >= 44, "a button is too small for a thumb"


def try_maps(page: Page, beside: bool) -> None:
    rounds = page.locator(".round").all()
    assert rounds, "there are no rounds"
    for section in rounds:
        section.locator("img").scroll_into_view_if_needed()
        assert section.locator("img").evaluate("image => image.decode().then(() => image.naturalWidth)") > 0
        words, picture = section.locator("p").bounding_box(), section.locator("img").bounding_box()
        assert words and picture and (picture["x"] >= words["x"] + words["width"]) == beside


def main() -> None:
    parser = argparse.ArgumentParser(description="Tries report.html in headless Chromium.")
    parser.add_argument("lictor", help="the binary")
    parser.add_argument("--screenshots", type=Path, metavar="DIR")
    arguments = parser.parse_args()
    chromium = os.environ.get("CHROMIUM") or shutil.which("chromium")
    if not chromium:
        sys.exit("There is no chromium on PATH. Install it, or set CHROMIUM.")
    faults: list[str] = []
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        folder = Path(name)
        browser = playwright.chromium.launch(executable_path=chromium)
        report = demo(arguments.lictor, "first-battle", folder / "plain")
        for width in (390, 1280):
            page = visit(browser, report, width, faults)
            try_replay(page, len(list((folder / "plain" / "maps").iterdir())))
            try_maps(page, beside=width > 600)
            if arguments.screenshots:
                page.screenshot(path=arguments.screenshots / f"report-{width}.png", full_page=True)

        scenario = SCENARIO.read_text()
        for word in ("Skirmish", "Romans", "Legion", "Warband", "Correus"):
            scenario = scenario.replace(f'"{word}"', f'"{HOSTILE}"')
        (folder / "hostile.toml").write_text(scenario)
        page = visit(browser, demo(arguments.lictor, str(folder / "hostile.toml"), folder / "hostile"), 390, faults)
        expect(page.locator("h1")).to_have_text(HOSTILE)
        expect(page.locator("img[onerror]")).to_have_count(0)

        unscripted = browser.new_page(java_script_enabled=False)
        unscripted.goto(report.as_uri())
        expect(unscripted.locator("#replay")).to_be_hidden()
        expect(unscripted.locator("img:visible")).to_have_count(5)
    assert not faults, faults
    print("report.html works on a phone, on a desktop, with hostile names, and without scripts.")


if __name__ == "__main__":
    main()
