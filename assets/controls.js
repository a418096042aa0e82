// The sidebar: an edit changes the view, and each answer sets the controls to match it.
"use strict";

{
  const SUGGEST_AFTER = 300;
  // What each box and slider is known to hold: setting a property through Dash is slow.
  const held = new Map();
  let source = null;
  let typing = null;

  const slid = (position) => Number((10 ** position).toPrecision(3));

  function show(id, props) {
    const element = sohp.byId(id);
    if (element.tagName !== "INPUT") return showPlain(element, props);
    const news = Object.entries(props).filter(([name, value]) => held.get(`${id}.${name}`) !== value);
    for (const [name, value] of news) held.set(`${id}.${name}`, value);
    if (news.length) sohp.setProps(id, Object.fromEntries(news));
  }

  // Menus and ticks keep their own state, where Dash keeps that of boxes and sliders.
  function showPlain(element, { options, ...props }) {
    const listed = options?.map(({ label, value }) => new Option(label, value));
    const same = listed?.length === element.length && listed?.every(({ value }, at) => value === element[at].value);
    if (listed && !same) element.replaceChildren(...listed);
    for (const [name, value] of Object.entries(props)) if (String(element[name]) !== String(value)) element[name] = value;
  }

  // Heard directly: a round through Dash's store would slow a drag, and let a click overtake an entry.
  sohp.listen("input", "#smoothing", (slider) => sohp.view.go({ lambda: slid(slider.value) }));
  sohp.listen("input", "[type=range]", ({ id }) => held.delete(`${id}.value`));
  sohp.listen("change", "input[id^=set-]", ({ id, value }) => {
    held.delete(`${id}.value`);
    sohp.view.go({ [id.replace("set-", "")]: value });
  });
  sohp.listen("change", "select[id^=set-]", ({ id, value }) => {
    if (id !== "set-freq") sohp.view.go({ [id.replace("set-", "")]: value });
    // λ is in periods, so one chosen for the old frequency would not suit the new.
    else sohp.view.go(value === "given" ? { freq: "" } : { freq: value, lambda: "" });
  });

  function toggle(tick) {
    const ticked = tick.ariaChecked !== "true";
    tick.ariaChecked = ticked;
    return ticked;
  }

  sohp.actions.log = (tick) => sohp.view.go({ log: Number(toggle(tick)) });
  sohp.actions.filter = (tick) => {
    toggle(tick);
    const ticked = document.querySelectorAll("[data-action=filter][aria-checked=true]");
    sohp.view.go({ filters: [...ticked].map(({ id }) => id.replace("filter-", "")).join(",") || "none" });
  };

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
    if (document.body.dataset.present === "1") return;
    if (open) sohp.byId("chart-bar").scrollIntoView(); // above the sheet, to show each change
    else scrollTo(0, 0);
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
  sohp.on("painted", ({ answer }) => {
    sohp.byId("smoothing").ariaValueText = `λ = ${answer.controls["set-lambda"].value}`;
    show("set-lambda", answer.controls["set-lambda"]);
  });
  sohp.on("complete", ({ answer, params }) => {
    if (!sohp.view.settled) return;
    for (const [id, props] of Object.entries(answer.controls)) show(id, props);
    if (series === `${params.source} ${params.id}`) return;
    const named = ["yahoo", "fred"].includes(params.source);
    if (named || params.source === "upload") pick(params.source);
    else if (series) pick("sample");
    if (named || series) sohp.setProps("ticker", { value: named ? params.id : "" });
    series = `${params.source} ${params.id}`;
  });
  // After a refusal the controls go back to the chart's. An entry that was refused stays, to be corrected.
  sohp.on("refused", ({ shown, mistyped }) => {
    for (const [id, props] of Object.entries(shown?.answer.controls ?? {})) {
      if (!mistyped || sohp.byId(id).type !== "text") show(id, props);
    }
  });
}
