// What the page's scripts share. Dash loads the files of this folder in the order of their names.
"use strict";

const sohp = {
  facts: JSON.parse(document.getElementById("facts").textContent),
  actions: {}, // what a click on [data-action] does
  events: new EventTarget(),
  byId: (id) => document.getElementById(id),
  on: (name, handle) => sohp.events.addEventListener(name, (event) => handle(event.detail)),
  emit: (name, detail) => sohp.events.dispatchEvent(new CustomEvent(name, { detail })),
  setProps: (id, props) => window.dash_clientside.set_props(id, props),

  // Text is always set as text, so nothing that a user wrote can become markup.
  element(tag, properties = {}, ...children) {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
  },

  // Dash mounts the page later than these scripts run, so events are caught at the document.
  listen(type, selector, handle) {
    document.addEventListener(type, (event) => {
      const target = event.target.closest?.(selector);
      if (target) handle(target, event);
    });
  },

  // Resolves to the response, or fails with a sentence for the user.
  async post(path, params, body, headers) {
    const response = await fetch(`${path}?${new URLSearchParams(params)}`, { method: "POST", body, headers }).catch(() => {
      throw new Error(sohp.unreachable);
    });
    if (response.ok) return response;
    const ours = response.headers.get("Content-Type")?.startsWith("text/plain");
    throw new Error(ours ? (await response.text()).trim() : sohp.unreachable);
  },

  // The main Dash callback, called directly. Through Dash's store it would double the time of a
  // redraw, and a request that fails is reported to nobody.
  async callback(value) {
    const call = {
      output: "answer.data",
      outputs: { id: "answer", property: "data" },
      inputs: [{ id: "request", property: "data", value }],
      changedPropIds: ["request.data"],
    };
    const reply = await sohp.post("_dash-update-component", {}, JSON.stringify(call), { "Content-Type": "application/json" });
    const answer = (await reply.json()).response.answer.data;
    for (const figure of Object.values(answer.charts ?? {})) figure?.data.forEach((trace) => (trace.x ??= figure.data[0].x));
    return answer;
  },
  unreachable: "The SOHP server did not answer. Check your connection, then try again.",

  waiting(words) {
    const progress = sohp.byId("progress");
    if (progress.textContent !== words) progress.textContent = words;
  },

  // `ways` are the buttons beside the message, as [label, function].
  complain(text, ways = []) {
    const buttons = ways.map(([label, onclick]) => sohp.element("button", { className: "chip", onclick }, label));
    const words = sohp.element("span", {}, text);
    sohp.byId("problem").replaceChildren(sohp.element("div", { className: "notice problem" }, words, ...buttons));
    sohp.emit("problem");
  },
};

sohp.listen("click", "[data-action]", (target, event) => {
  if (target.href && (event.ctrlKey || event.metaKey || event.shiftKey)) return;
  event.preventDefault();
  sohp.actions[target.dataset.action](target);
});

sohp.mounted = new Promise((done) => {
  window.dash_clientside = { ...window.dash_clientside, sohp: { mounted: () => done() } };
});
