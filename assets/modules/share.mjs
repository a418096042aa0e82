// Share: the link, its QR code and the embed snippet.
/** @import { Params } from "../types.d.ts" */
import { action, byId, copy, element } from "./dom.mjs";
import { post } from "./server.mjs";
import * as view from "./view.mjs";

let pinned = false;

/** @param {string} words */
const say = (words) => byId("share-status").replaceChildren(words);

/** @param {string} link */
async function showCode(link) {
  const code = await post("_qr", {}, link)
    .then((response) => response.text())
    .then((svg) => element("img", { src: `data:image/svg+xml,${encodeURIComponent(svg)}`, alt: "QR code of the link" }))
    .catch((error) => element("p", { className: "hint" }, error.message));
  if (byId("share-link").textContent === link) byId("share-qr").replaceChildren(code);
}

async function fill() {
  if (!view.shown) return;
  const { answer, data } = view.shown;
  /** @type {Params} Those who scan the code are not presenting. */
  const changes = pinned && answer.through ? { present: "", end: answer.through } : { present: "" };
  const link = view.link(changes);
  byId("share").classList.toggle("too-long", !link);
  if (!link)
    return say("This series is too long to travel in a link. Send the HTML download instead, or the file itself.");

  // The address is put in as text: an iframe made here with it would count as a frame of this page.
  const source = view.link({ ...changes, embed: "1", lesson: "" })?.replaceAll("&", "&amp;");
  const frame = element("iframe", { title: answer.title, width: "100%", height: "620" }).outerHTML;
  byId("share-link").textContent = link;
  byId("share-embed").textContent = frame.replace("<iframe", () => `<iframe src="${source}" style="border:0"`);
  byId("pin").ariaChecked = String(pinned);
  byId("pin").classList.toggle("absent", !answer.through);
  byId("share-qr").replaceChildren();
  showCode(link);
  const local = ["localhost", "127.0.0.1", "[::1]"].includes(location.hostname);
  const sentences = [
    (await copy(link)) ? "The link is copied." : "Copy the link below.",
    data && "It carries your data, so whoever has the link has the series.",
    local && "It opens on this computer only, since SOHP is running locally.",
  ];
  say(sentences.filter(Boolean).join(" "));
}

action("share", async () => {
  /** @type {HTMLDialogElement} */
  const dialog = byId("share");
  if (!(await view.rest()) || dialog.open) return;
  dialog.showModal();
  fill();
});
action("pin", () => {
  pinned = !pinned;
  fill();
});
action("copy", async ({ dataset }) => {
  say((await copy(byId(dataset.from ?? "").textContent ?? "")) ? "Copied." : "Select the text, and press Ctrl+C.");
});
