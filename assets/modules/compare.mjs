// The Compare tab's dialog, which adds and removes series: samples, tickers, FRED ids and a file's columns.
/** @import { Params } from "../types.d.ts" */
/** @import { Way } from "./messages.mjs" */
import { setProps } from "./dash.mjs";
import { action, all, box, byId, element, listen } from "./dom.mjs";
import { on } from "./events.mjs";
import { complain } from "./messages.mjs";
import { facts, request } from "./server.mjs";
import { divert, held, readFile, repacked } from "./upload.mjs";
import * as view from "./view.mjs";

/**
 * An offer has an `entry` of `with`, or else is a column that must first be read from the file.
 * @typedef {{ entry?: string, name: string, beside: string, words?: string }} Offer
 * @typedef {{ entry: string, name: string, without: Params | null, problem: string }} Chosen
 */

const SUGGEST_AFTER = 300;
const MOST_LISTED = 200;

/** @type {ReturnType<typeof held> | null} A file that was chosen here, and not in the sidebar. */
let own = null;
/** @type {[symbol: string, name: string][]} */
let matches = [];
let typing = 0;
let mainUpload = ""; // the packed data that the main series last came from
let queue = Promise.resolve();

/** @returns {HTMLDialogElement} */
const dialog = () => byId("adding");
const source = () => own ?? held();
const typed = () => box("adding-search").value.trim();

/** @returns {{ found: string[][], chosen: Chosen[], most: number }} */
const state = () => view.shown?.answer.extras.offers ?? { found: [], chosen: [], most: 0 };

/** @param {string} [entry] */
const chosenAs = (entry) => state().chosen.find((each) => each.entry.toLowerCase() === entry?.toLowerCase());

/**
 * @param {string} text
 * @param {Way[]} ways
 */
function say(text, ways = []) {
  const buttons = ways.map(([label, onclick]) => element("button", { className: "chip", onclick }, label));
  if (dialog().open) byId("adding-status").replaceChildren(element("span", {}, text), ...buttons);
  else if (text) complain(text, ways);
}

/**
 * One change at a time, since each renumbers the upload's columns for the next.
 * @param {() => Promise<unknown>} change
 */
function inTurn(change) {
  queue = queue
    .then(view.rest)
    .then(change)
    .then(view.rest)
    .then(list, (error) => say(error.message));
}

/** @returns {Offer[]} Those that have every word typed. */
function offers() {
  const { file, columns } = source();
  const origin = file.name ? `Uploaded file ${file.name}` : "Pasted text";
  const found = state().found.map(([entry, name, beside, words]) => ({ entry, name, beside, words }));
  /** @param {string} name */
  const packed = (name) => found.find((each) => each.name === name.slice(0, 200) && each.beside === origin);
  const inFile = columns.map((name) => packed(name) ?? { name, beside: origin });
  const outside = state()
    .chosen.filter(({ entry }) => !found.some((each) => each.entry.toLowerCase() === entry.toLowerCase()))
    .map(({ entry, name }) => ({ entry, name, beside: entry.replace(/^\w+:/, "") }));
  const words = typed().toLowerCase().split(/\s+/);
  return [...new Set(/** @type {Offer[]} */ ([...inFile, ...outside, ...found]))].filter((offer) => {
    const text = ` ${offer.name} ${offer.words ?? ""} ${offer.entry?.split(":")[1] ?? ""}`.toLowerCase();
    return words.every((word) => text.includes(` ${word}`));
  });
}

/** @returns {Offer[]} What the typed text may be at Yahoo or FRED. */
function fromOutside() {
  const id = typed().replace(/^\$/, "").toUpperCase();
  if (facts.offline || !id) return [];
  const found = matches.map(([symbol, name]) => ({ entry: `yahoo:${symbol}`, name, beside: symbol }));
  const listed = matches.some(([symbol]) => symbol === id);
  if (!listed && /^[\w.=&^-]{1,25}$/.test(id)) found.push({ entry: `yahoo:${id}`, name: id, beside: "as a ticker" });
  if (/^\w{1,40}$/.test(id)) found.push({ entry: `fred:${id}`, name: id, beside: "as a FRED id" });
  return found;
}

function list() {
  if (!dialog().open) return;
  const near = offers();
  const found = [...near, ...fromOutside().filter(({ entry }) => !near.some((each) => each.entry === entry))];
  const rows = found.slice(0, MOST_LISTED).map((offer) => {
    const ticked = { role: "checkbox", ariaChecked: String(Boolean(chosenAs(offer.entry))) };
    const beside = element("small", {}, offer.beside.replace(/^Uploaded file /, ""));
    const properties = { className: "entry tick", title: offer.name, ...ticked, onclick: () => toggle(offer) };
    return element("button", properties, element("span", {}, offer.name), " ", beside);
  });
  const more = found.length > MOST_LISTED && `${found.length - MOST_LISTED} more: search for them.`;
  const none = facts.offline ? "No match. SOHP is offline, so it has only its samples and your files." : "No match.";
  const rest = found.length ? more : none;
  const focused = all("#adding-list button").indexOf(/** @type {HTMLElement} */ (document.activeElement));
  byId("adding-list").replaceChildren(...rows, ...(rest ? [element("p", { className: "entry hint" }, rest)] : []));
  rows[focused]?.focus();
}

/** @param {Offer} offer */
function toggle(offer) {
  const wasIn = Boolean(chosenAs(offer.entry));
  inTurn(async () => {
    // A column's number may have changed while this waited for its turn.
    const again = (/** @type {Offer} */ each) => each.name === offer.name && each.beside === offer.beside;
    const { entry } = offers().find(again) ?? offer;
    const chosen = chosenAs(entry);
    if (wasIn !== Boolean(chosen)) return;
    if (!chosen) return add(entry, offer.name);
    say(chosen.without ? "" : "This is the only series; add another first.");
    if (chosen.without) await remove(chosen.without);
  });
}

/**
 * @param {string | undefined} entry
 * @param {string} name
 * @returns {Promise<void>}
 */
async function add(entry, name) {
  const { chosen, most } = state();
  if (chosen.length >= most) return say(`A comparison holds ${most} series; remove one first.`);
  say(`Adding ${name}…`);
  let notes = [];
  if (entry) view.go({ with: [view.params().with, entry].filter(Boolean).join(",") });
  else {
    const { file, choices } = source();
    const reply = await readFile(file, { ...choices, column: name });
    if (reply.problem) return question(reply.problem, () => add(undefined, name));
    const { changes, data } = await repacked({}, { added: reply.data });
    view.go(changes, { data, notes: view.shown?.notes });
    notes = reply.notes;
  }
  await view.rest();
  const last = state().chosen[chosen.length];
  if (!last) return say(byId("problem").querySelector("span")?.textContent ?? "");
  if (dialog().open) say(last.problem ? `${last.name}: ${last.problem}` : [`Added ${last.name}.`, ...notes].join(" "));
}

/**
 * A column that is removed leaves the link too.
 * @param {Params} without
 */
async function remove(without) {
  if (!view.shown?.data) return view.go(without);
  const { changes, data } = await repacked(without);
  view.go(changes, { data, notes: without.source ? "" : view.shown.notes });
}

/** @type {(problem: import("../types.d.ts").Problem, again: () => Promise<unknown>) => void} */
function question({ text, remedies }, again) {
  /** @param {Params} options */
  const answer = (options) => {
    own = { ...source(), choices: { ...source().choices, ...options } };
    inTurn(again);
  };
  say(
    text,
    remedies.map(({ label, options }) => [label, () => answer(options)]),
  );
}

async function openFile() {
  const { file, choices } = source();
  say(`Reading ${file.name || "the pasted text"}…`);
  const reply = await readFile(file, choices);
  own = { file, choices, columns: reply.columns };
  byId("adding-list").scrollTop = 0;
  if (reply.columns.length > 1)
    say(`${file.name || "The text"} has ${reply.columns.length} series; tick those to add.`);
  else if (reply.problem) question(reply.problem, openFile);
  else await add(undefined, reply.column);
}

/** Enter takes the one thing that the text can mean, and otherwise moves to the list. */
async function enter() {
  const text = typed();
  if (!text) return;
  clearTimeout(typing);
  const near = offers();
  const exact = near.find(({ entry, name }) =>
    [entry?.split(":")[1], name].some((word) => word?.toLowerCase() === text.toLowerCase()),
  );
  // A word in capitals, such as F or GE, is a ticker even where some sample's name starts with it.
  let offer = exact ?? (facts.offline || text !== text.toUpperCase() ? near[0] : undefined);
  if (!offer && !facts.offline) {
    const found = await (await request("_find", { q: text })).json();
    matches = found.matches;
    // With no match at Yahoo, the word may as well be an id of FRED's.
    if (found.best && matches.length) offer = { entry: `yahoo:${found.best}`, name: found.best, beside: "" };
  }
  if (!offer) {
    list();
    say(all("#adding-list button").length ? "Which of these do you mean?" : "");
    return all("#adding-list button")[0]?.focus();
  }
  clear();
  if (chosenAs(offer.entry)) say(`${offer.name} is in the comparison already.`);
  else await add(offer.entry, offer.name);
}

function clear() {
  setProps("adding-search", { value: "" });
  box("adding-search").value = "";
  matches = [];
}

/** @param {string} text */
async function suggest(text) {
  const found = await request("_suggest", { q: text })
    .then((response) => response.json())
    .catch(() => []);
  if (typed() !== text) return;
  matches = found;
  list();
}

action("add-series", () => {
  clear();
  dialog().showModal();
  say(`Tick up to ${state().most} series. The first is the one that the others are set against.`);
  list();
  box("adding-search").focus();
});
action("remove-series", (button) => {
  const [without, before] = [JSON.parse(button.dataset.options ?? "{}"), view.shown];
  // A second click, on a list that has since changed, would bring back what the first removed.
  inTurn(async () => view.shown === before && remove(without));
});
listen("keydown", "#adding-search", (_, event) => event.key === "Enter" && inTurn(enter));
listen("input", "#adding-search", () => {
  clearTimeout(typing);
  matches = [];
  list();
  if (!facts.offline && typed().length > 1) typing = setTimeout(suggest, SUGGEST_AFTER, typed());
});
divert((file) => {
  own = dialog().open ? { file, choices: {}, columns: [] } : null;
  if (own) {
    clear();
    inTurn(openFile);
  }
  return own !== null;
});
// Nor may a main column stay in the link once a sample or a ticker has taken its place.
on("shown", ({ params, data }) => {
  if (data && data === mainUpload && params.source !== "upload") inTurn(() => remove({}));
  mainUpload = params.source === "upload" ? data : "";
});
// Back may lead to another tab, under which an open dialog would block the page unseen.
on("shown", ({ params }) => params.tab !== "compare" && dialog().close());
