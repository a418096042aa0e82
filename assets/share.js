// Share: the link, its QR code and the embed snippet.
"use strict";

{
  let pinned = false;

  async function copy(id) {
    try {
      await navigator.clipboard.writeText(sohp.byId(id).textContent);
      return true;
    } catch {
      // Pages on plain http, as on a classroom network, have no clipboard object.
      getSelection().selectAllChildren(sohp.byId(id));
      return document.execCommand("copy");
    }
  }

  const say = (words) => (sohp.byId("share-status").textContent = words);

  async function showCode(link) {
    const place = sohp.byId("share-qr");
    const shown = await sohp
      .post("_qr", {}, link)
      .then((response) => response.text())
      .then((svg) => sohp.element("img", { src: `data:image/svg+xml,${encodeURIComponent(svg)}`, alt: "QR code of the link" }))
      .catch((error) => sohp.element("p", { className: "hint" }, error.message));
    if (sohp.byId("share-link").textContent === link) place.replaceChildren(shown);
  }

  async function fill() {
    const { answer, data } = sohp.view.shown;
    const pin = pinned && answer.through ? { end: answer.through } : {};
    const link = sohp.view.link({ ...pin, present: "" }); // those who scan it are not presenting
    sohp.byId("share").classList.toggle("too-long", !link);
    if (!link) return say("This series is too long to travel in a link. Send the HTML download instead, or the file itself.");

    const frame = sohp.element("iframe", { title: answer.title, width: "100%", height: 560 });
    const snippet = frame.outerHTML.replace("<iframe", () => {
      const source = sohp.view.link({ ...pin, embed: 1, present: "", lesson: "" }).replaceAll("&", "&amp;");
      return `<iframe src="${source}" style="border:0"`;
    });
    sohp.byId("share-link").textContent = link;
    sohp.byId("share-embed").textContent = snippet;
    sohp.byId("pin").ariaChecked = pinned;
    sohp.byId("pin").classList.toggle("absent", !answer.through);
    sohp.byId("share-qr").replaceChildren();
    showCode(link);
    const local = ["localhost", "127.0.0.1", "[::1]"].includes(location.hostname);
    say(
      [
        (await copy("share-link")) ? "The link is copied." : "Copy the link below.",
        data && "It carries your data, so whoever has the link has the series.",
        local && "It opens on this computer only, since SOHP is running locally.",
      ].filter(Boolean).join(" "),
    );
  }

  sohp.actions.share = async () => {
    await sohp.view.rest();
    if (!sohp.view.shown || sohp.byId("share").open) return;
    sohp.byId("share").showModal();
    fill();
  };
  sohp.actions.pin = () => {
    pinned = !pinned;
    fill();
  };
  sohp.actions.copy = async (button) => say((await copy(button.dataset.from)) ? "Copied." : "Press Ctrl+C to copy.");
}
