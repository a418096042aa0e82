// Puts an answer on the page: first what the eye is on, the main chart, and the rest once that is painted.
"use strict";

{
  const ABOVE_THE_CHART = ["title", "credit", "lesson", "notices", "legend"];
  const written = new Map();
  let newest = null;

  function fill(parts, ids) {
    for (const id of ids) {
      const json = JSON.stringify(parts[id]);
      if (written.get(id) !== json) sohp.setProps(id, { children: parts[id] });
      written.set(id, json);
    }
  }

  function arrange(params) {
    const modes = { tab: params.tab ?? "trends", present: params.present ?? "0", embed: params.embed ?? "0", lesson: params.lesson ?? "0" };
    for (const [name, value] of Object.entries(modes)) {
      if (document.body.dataset[name] !== value) document.body.dataset[name] = value;
    }
    for (const panel of document.querySelectorAll(".panel")) {
      const name = panel.id.replace("tab-", "");
      panel.classList.toggle("open", name === modes.tab);
      sohp.byId(`to-${name}`).ariaCurrent = name === modes.tab ? "page" : null;
    }
  }

  // The main chart takes the height that the masthead leaves.
  function makeRoom() {
    const above = `${Math.round(sohp.byId("masthead").getBoundingClientRect().bottom + scrollY)}px`;
    const main = document.querySelector("main");
    if (main.style.getPropertyValue("--above") !== above) main.style.setProperty("--above", above);
  }

  const painted = () => new Promise((done) => (document.hidden ? setTimeout(done) : requestAnimationFrame(() => setTimeout(done))));

  sohp.on("mounted", ({ params }) => {
    arrange({ ...params, tab: sohp.byId(`tab-${params.tab}`) ? params.tab : "trends" });
    new ResizeObserver(makeRoom).observe(sohp.byId("masthead"));
  });

  sohp.on("shown", async (shown) => {
    const { answer, params } = (newest = shown);
    const [first, ...others] = Object.entries(answer.charts);
    sohp.byId("problem").replaceChildren();
    document.body.classList.remove("empty");
    document.title = `${answer.title} · SOHP`;
    arrange(params);
    fill(answer.parts, ABOVE_THE_CHART);
    await sohp.charts.loaded;
    if (newest !== shown) return;
    makeRoom();
    const sketched = first && sohp.charts.preview(...first);
    sohp.emit("drawn", shown);

    await painted();
    sohp.emit("painted", shown);
    // During a drag, the rest of the page waits for the hand to rest.
    if (document.activeElement.id === "smoothing") await new Promise((done) => setTimeout(done, sohp.charts.REST_MS));
    if (newest !== shown) return;
    if (sketched) sohp.charts.draw(...first);
    fill(answer.parts, Object.keys(answer.parts));
    for (const chart of others) sohp.charts.draw(...chart);
    if (answer.extras.paper) sohp.setProps("paper-wanted", { data: answer.ticket });
    sohp.byId("whole").href = sohp.view.link({ embed: "" }) ?? "./";
    const took = Math.round(performance.now() - shown.began).toLocaleString("en");
    if (params.tab === "speed") sohp.byId("round-trip").textContent = `In all ${took} ms, with the network, the drawing, and any race or loading of the page.`;
    sohp.emit("complete", shown);
  });

  sohp.on("refused", ({ shown }) => {
    if (shown) return sohp.charts.undoZoom();
    document.body.classList.add("empty");
    fill({ title: "Nothing to show yet" }, ["title"]);
  });
  sohp.on("problem", () => sohp.byId("problem").scrollIntoView({ block: "nearest" }));

  document.addEventListener("keydown", (event) => {
    if (event.key !== "Escape" || document.querySelector("dialog[open]")) return;
    sohp.byId("downloads").open = false;
    if (document.body.dataset.present === "1") sohp.view.go({ present: "" });
  });
  document.addEventListener("click", (event) => {
    if (!event.target.closest("#downloads summary")) sohp.byId("downloads")?.removeAttribute("open");
  });
  sohp.actions.close = (button) => button.closest("dialog").close();
  sohp.listen("click", "dialog", (dialog, { target, clientX: x, clientY: y }) => {
    const box = dialog.getBoundingClientRect();
    if (target === dialog && (x < box.left || x > box.right || y < box.top || y > box.bottom)) dialog.close();
  });
}
