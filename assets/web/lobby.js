// The page with no link. On loopback it offers battles; beside the bot there is nothing to offer.

/** @import { Lobby } from "./types.js" */
import { find, make } from "./dom.js";
import { Refusal, ask } from "./server.js";

const page = find("lobby", HTMLElement);
const notice = make("p", { role: "alert" });

/** @param {string} label @param {string} className @param {() => unknown} choice */
function enter(label, className, choice) {
  const onclick = () => ask("lobby", choice()).then(
    (address) => location.assign(address),
    (error) => (notice.textContent = error.message));
  return make("button", { className, onclick }, label);
}

/** @param {string} title @param {string} words @param {HTMLElement[]} buttons */
const card = (title, words, ...buttons) =>
  make("article", {}, make("h3", {}, title), make("p", {}, words), make("div", {}, ...buttons));

/** @param {string} title @param {HTMLElement[]} cards */
const section = (title, cards) => (cards.length ? [make("h2", {}, title), make("section", {}, ...cards)] : []);

/** @param {Lobby} lobby */
function offer({ saved, scenarios, strengths }) {
  const options = strengths.map(([value, name]) => make("option", { value }, `The computer: ${name}`));
  const opponent = make("select", {}, ...options, make("option", { value: "" }, "Nobody: I play both sides"));
  opponent.selectedIndex = 1;
  const begin = (/** @type {Lobby["scenarios"][number]} */ { id, title, summary, armies }) => {
    const sides = ["first", "second"].map((side, index) =>
      enter(`Play ${armies[index]}`, side, () => ({ new: { scenario: id, side, computer: opponent.value || null } })));
    return card(title, summary, ...sides);
  };
  const resume = (/** @type {Lobby["saved"][number]} */ { id, title, status, is_over }) =>
    card(title, status, enter(is_over ? "Read the report" : "Continue", is_over ? "" : "main", () => ({ saved: id })));
  const lesson = card("The lesson", "A short battle, with a hint at every step.", enter("Start the lesson", "main", () => "lesson"));
  const editor = card("The editor", "Paint the ground, and bring in two armies.", enter("Draw a battle", "", () => "editor"));
  return [
    ...section("Your battles", saved.filter((it) => !it.is_over).map(resume)),
    ...section("New to Lictor?", [lesson]),
    make("label", {}, "Your opponent ", opponent),
    ...[...new Set(scenarios.map((it) => it.rules))].flatMap((rules) =>
      section(rules, scenarios.filter((it) => it.rules === rules).map(begin))),
    ...section("Your own battle", [editor]),
    ...section("Finished battles", saved.filter((it) => it.is_over).map(resume)),
  ];
}

const heading = make("header", {}, make("h1", {}, "Lictor"), make("p", {}, "Ancient battles, with a referee."));
const contents = await ask("lobby").then(offer, (error) => {
  const isHosted = error instanceof Refusal && error.status === 404;
  return [make("p", {}, isHosted ? "To see a battle, press Open the board in its Discord channel." : error.message)];
});
page.replaceChildren(heading, notice, ...contents);
page.hidden = false;
