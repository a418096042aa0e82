// A view's address and its place in the browser's history.
/** @import { Params, Upload, View } from "../types.d.ts" */
import { query } from "./server.mjs";

const LONGEST_LINK = 60000;
const STORED = "sohp-upload";

/** @param {Params} params */
export const usesUpload = (params) => params.source === "upload" || /(^|,)upload:/.test(params.with ?? "");

/** @param {View} view */
export const fits = (view) => view.data.length <= LONGEST_LINK;

/** @param {View} view */
export const address = (view) => `?${query(view.params)}${view.data && fits(view) ? `#data=${view.data}` : ""}`;

// An upload too long for the address is held here, and its history entries hold its key: a copy in each entry
// would soon use up what a browser allows. The newest is in the tab's storage too, and so survives a reload.
/** @type {Map<string, string>} */
const held = new Map();

/** @param {string} data */
function hold(data) {
  let key = [...held].find(([, known]) => known === data)?.[0];
  if (key) return key;
  key = `${Date.now()}.${held.size}`;
  held.set(key, data);
  attempt(() => sessionStorage.setItem(STORED, `${key} ${data}`));
  return key;
}

/** @param {string} key */
function recall(key) {
  const [stored, data = ""] = attempt(() => sessionStorage.getItem(STORED))?.split(" ") ?? [];
  if (stored === key) held.set(key, data);
  return held.get(key);
}

/**
 * Browsers ration storage and history, and refuse both in some frames. The view is drawn all the same.
 * @template T
 * @param {() => T} act
 */
function attempt(act) {
  try {
    return act();
  } catch {
    return undefined;
  }
}

/** @returns {View} */
export function fromAddress() {
  const params = Object.fromEntries(new URLSearchParams(location.search));
  const { key, notes, data: whole } = history.state ?? {};
  const data = new URLSearchParams(location.hash.slice(1)).get("data") ?? (key && recall(key)) ?? whole ?? "";
  if (matchMedia("(max-width: 600px)").matches && params.present) params.present = ""; // its type does not fit
  if (data && !usesUpload(params)) params.source ??= "upload";
  return { params, data: usesUpload(params) ? data : "", notes, linked: true };
}

// All that one press, drag or typed entry changes becomes one step in the history.
let gestures = 0;
let stepping = false; // a run of arrow keys is one gesture
let recorded = 0;
/** @type {{ write: () => void, timer: number } | null} */
let unwritten = null;

export const gesture = () => gestures;

for (const type of ["pointerdown", "keydown", "paste", "drop", "focusin"]) {
  document.addEventListener(
    type,
    (event) => {
      const { key = "", repeat } = /** @type {KeyboardEvent} */ (event);
      const arrow = key.startsWith("Arrow");
      if (!repeat && !(arrow && stepping)) gestures += 1;
      stepping = arrow;
    },
    true,
  );
}
// A click with no press behind it comes from a screen reader or a script.
document.addEventListener("click", (event) => (gestures += Number(event.detail === 0)), true);

function forget() {
  clearTimeout(unwritten?.timer);
  unwritten = null;
}
addEventListener("popstate", forget);

/**
 * @param {View} view
 * @param {number} step The gesture that asked for it.
 */
export function record(view, step) {
  const state = { key: fits(view) ? undefined : hold(view.data), notes: view.notes };
  const dragging = step === recorded;
  const pending = unwritten;
  forget();
  if (!dragging) pending?.write();
  const here = address(view) === location.search + location.hash && state.key === history.state?.key;
  const write = () => attempt(() => history.replaceState(state, "", address(view)));
  // A frame shares its host's history, which is not ours to fill.
  if (here || view.linked || window.parent !== window) write();
  else if (!dragging) attempt(() => history.pushState(state, "", address(view)));
  // A drag would use up the ration of writes.
  else unwritten = { write, timer: setTimeout(write, 100) };
  if (!here) recorded = view.linked ? -1 : step;
}
