// Choosing a series: the search box, its matches, and the list of each source.
/** @import { Params } from "../types.d.ts" */
import { fromAddress } from "./address.mjs";
import { mounted, setProps } from "./dash.mjs";
import { action, all, box, byId, element, listen } from "./dom.mjs";
import { emit, on } from "./events.mjs";
import { complain, waiting } from "./messages.mjs";
import { facts, request } from "./server.mjs";
import * as view from "./view.mjs";

const SUGGEST_AFTER = 300;
/** @type {Params} */
const PLACEHOLDERS = { sample: "Search, or type a ticker", fred: "FRED id, such as GDPC1" };

let source = "";
let series = "";
let typing = 0;

/** @param {string} name */
export function openSource(name) {
  source = byId(`pane-${name}`) ? name : "sample";
  for (const button of all("[data-action=source]")) {
    button.ariaPressed = String(button.dataset.source === source);
    byId(`pane-${button.dataset.source}`).classList.toggle("open", button.dataset.source === source);
  }
  setProps("ticker", { placeholder: PLACEHOLDERS[source] ?? "Company name or ticker" });
  offer([]);
}

/** @param {[symbol: string, name: string][]} matches */
function offer(matches) {
  const entries = matches.map(([id, name]) => {
    const onclick = () => view.go({ source: "yahoo", id });
    return element("button", { className: "entry", onclick }, element("span", {}, name), " ", element("small", {}, id));
  });
  byId("matches").replaceChildren(...entries);
}

/**
 * Leaves the open list's entries that have every word, and returns them.
 * @param {string} text
 */
function narrow(text) {
  const words = text.toLowerCase().split(/\s+/);
  for (const entry of all(".pane [data-words]")) {
    entry.hidden = !words.every((word) => ` ${entry.dataset.words}`.includes(` ${word}`));
  }
  return all(".pane.open [data-words]:not([hidden])");
}

async function load() {
  const text = box("ticker").value.trim();
  clearTimeout(typing);
  if (!text) return box("ticker").focus();
  const listed = narrow(text);
  const exact = listed.find(({ dataset }) => dataset.words?.startsWith(`${text.toLowerCase()} `));
  // A word in capitals, such as F or GE, is a ticker even where some sample's name starts with it.
  const entry = exact ?? (source !== "yahoo" && text !== text.toUpperCase() ? listed[0] : undefined);
  if (entry) return entry.click();
  if (source === "fred") return view.go({ source, id: text });

  waiting(`Looking for ${text}…`);
  const found = await request("_find", { q: text })
    .then((response) => response.json())
    .catch((error) => ({ matches: [], problem: error.message }));
  waiting("");
  if (box("ticker").value.trim() !== text) return;
  if (found.best) return view.go({ source: "yahoo", id: found.best });
  offer(found.matches);
  if (found.matches.length) all("#matches button")[0].focus();
  else complain(found.problem);
  emit("refused", { mistyped: true });
}

/** @param {string} text */
async function suggest(text) {
  const matches = await request("_suggest", { q: text })
    .then((response) => response.json())
    .catch(() => []);
  if (box("ticker").value === text) offer(matches);
}

listen("keydown", "#ticker", (_, event) => event.key === "Enter" && load());
listen("input", "#ticker", ({ value }) => {
  clearTimeout(typing);
  const listed = narrow(value.trim());
  if (!value.trim() || listed.length) offer([]);
  else if (source !== "fred" && !facts.offline) typing = setTimeout(suggest, SUGGEST_AFTER, value);
});
action("load", load);
action("source", (button) => openSource(button.dataset.source ?? ""));

mounted.then(() => openSource(fromAddress().params.source));
on("complete", ({ params }) => {
  if (series === `${params.source} ${params.id}`) return;
  series = `${params.source} ${params.id}`;
  openSource(params.source);
  const typed = ["yahoo", "fred"].includes(params.source);
  setProps("ticker", { value: typed ? params.id : "" });
  narrow("");
  for (const entry of all(".pane [data-words]")) {
    const options = JSON.parse(entry.dataset.options ?? "{}");
    const current = options.source === params.source && options.id.toLowerCase() === params.id?.toLowerCase();
    entry.ariaCurrent = current ? "true" : null;
    const list = entry.parentElement;
    if (current && list) list.scrollTop = entry.offsetTop - 2 * entry.offsetHeight;
  }
});
