// The sidebar: an edit changes the view, and each answer sets the controls to match it.
"use strict";

{
  const SUGGEST_AFTER = 300;
  // What each control is known to hold, to tell a user's edit from the echo of our own.
  const held = new Map();
  let source = null;
  let typing = null;

  const slid = (position) => Number((10 ** position).toPrecision(3));
  const CHANGES = {
    smoothing: (position) => ({ lambda: slid(position) }),
    "set-log": (ticked) => ({ log: ticked.length }),
    "set-filters": (ticked) => ({ filters: ticked.join(",") || "none" }),
    // λ is in periods, so one chosen for the old frequency would not suit the new.
    "set-freq": (freq) => (freq === "given" ? { freq: "" } : { freq, lambda: "" }),
  };

  function show(id, props) {
    const news = Object.entries(props).filter(([name, value]) => held.get(`${id}.${name}`) !== JSON.stringify(value));
    for (const [name, value] of news) held.set(`${id}.${name}`, JSON.stringify(value));
    if (news.length) sohp.setProps(id, Object.fromEntries(news));
  }

  function edit(id, value) {
    if (held.get(`${id}.value`) === JSON.stringify(value)) return;
    held.set(`${id}.value`, JSON.stringify(value));
    if (id === "column") sohp.emit("column", value);
    else sohp.view.go(CHANGES[id]?.(value) ?? { [id.replace("set-", "")]: value });
  }

  window.dash_clientside.sohp.edited = () => {
    for (const { prop_id, value } of window.dash_clientside.callback_context.triggered) {
      if (prop_id !== "smoothing.value") edit(prop_id.replace(".value", ""), value ?? "");
    }
  };
  // Heard directly: a round through Dash's store would add to every step of a drag.
  sohp.listen("input", "#smoothing", (slider) => {
    slider.ariaValueText = `λ = ${slid(slider.value)}`;
    edit("smoothing", Number(slider.value));
  });

  function pick(name) {
    source = name;
    for (const button of document.querySelectorAll("[data-action=pick]")) {
      button.ariaPressed = button.dataset.source === name;
      sohp.byId(`pane-${button.dataset.source}`).classList.toggle("open", button.dataset.source === name);
    }
    show("ticker", { placeholder: name === "fred" ? "FRED id, such as GDPC1" : "Ticker or name" });
    sohp.byId("suggestions").replaceChildren();
  }

  function load() {
    const id = sohp.byId("ticker").value.trim();
    clearTimeout(typing);
    if (!id) return sohp.byId("ticker").focus();
    sohp.view.go({ source: source === "fred" ? "fred" : "yahoo", id });
  }

  async function suggest(text) {
    const found = await fetch(`_suggest?${new URLSearchParams({ q: text })}`).then((reply) => reply.json()).catch(() => []);
    if (sohp.byId("ticker").value !== text) return;
    sohp.byId("suggestions").replaceChildren(...found.map(([value, label]) => sohp.element("option", { value, label })));
  }

  sohp.listen("keydown", "#ticker", (_, event) => event.key === "Enter" && load());
  sohp.listen("input", "#ticker", (box, event) => {
    clearTimeout(typing);
    const chosen = [undefined, "insertReplacementText"].includes(event.inputType);
    if (chosen && [...sohp.byId("suggestions").options].some((option) => option.value === box.value)) load();
    else if (source !== "fred" && !sohp.facts.offline) typing = setTimeout(suggest, SUGGEST_AFTER, box.value);
  });

  function fold(open) {
    document.body.classList.toggle("unfolded", open);
    document.querySelector(".fold").ariaExpanded = open;
  }

  sohp.controls = { show, pick };
  sohp.actions.load = load;
  sohp.actions.pick = (button) => pick(button.dataset.source);
  sohp.actions.fold = () => fold(!document.body.classList.contains("unfolded"));

  let series = null;
  sohp.on("mounted", ({ params }) => {
    const named = ["yahoo", "fred", "upload"].includes(params.source);
    pick(named ? params.source : sohp.facts.offline || params.source === "simulated" ? "sample" : "yahoo");
  });
  sohp.on("complete", ({ answer, params }) => {
    if (!sohp.view.settled) return show("set-lambda", answer.controls["set-lambda"]);
    for (const [id, props] of Object.entries(answer.controls)) show(id, props);
    if (series === `${params.source} ${params.id}`) return;
    const named = ["yahoo", "fred"].includes(params.source);
    if (named || params.source === "upload") pick(params.source);
    else if (series) pick("sample");
    if (named || series) sohp.setProps("ticker", { value: named ? params.id : "" });
    series = `${params.source} ${params.id}`;
  });
  // After a refusal the ticks and menus go back to the chart's. What was typed stays, to be corrected.
  sohp.on("refused", (shown) => {
    for (const [id, props] of Object.entries(shown?.answer.controls ?? {})) {
      if (sohp.byId(id)?.type !== "text") show(id, props);
    }
  });
}
