// The view: its address and history, and the requests that draw it.
// A view is {params, data}: the address's parameters, and an upload as packed in the fragment.
"use strict";

{
  const LONGEST_LINK = 60000;
  const OF_ONE_SERIES = "id seed freq agg start end log lambda n bhp_n recessions zoom asof flip lesson".split(" ");

  let shown = null; // the last view that was drawn
  let wanted = null; // the view with every change so far
  let flight = null; // the request that is out
  let refused = null; // the view that was just refused, and the parameters that could mend it
  let tickets = 0;
  // All that one press, drag or typed entry changes becomes one step in the history.
  let gesture = 0;
  let recorded = 0;
  let unwritten = null;

  let stepping = false; // a run of arrow keys is one gesture
  function begin(event) {
    const arrow = event.key?.startsWith("Arrow") ?? false;
    gesture += !event.repeat && !(arrow && stepping);
    stepping = arrow;
  }
  for (const type of ["pointerdown", "keydown", "paste", "drop", "focusin"]) document.addEventListener(type, begin, true);
  // A click with no press behind it comes from a screen reader or a script.
  document.addEventListener("click", (event) => (gesture += event.detail === 0), true);

  const query = (params) => String(new URLSearchParams(params)).replaceAll("%2C", ",");
  const fits = (view) => view.data.length <= LONGEST_LINK;
  const address = (view) => `?${query(view.params)}${view.data && fits(view) ? `#data=${view.data}` : ""}`;
  const sameSeries = (a, b) => a.params.source === b.params.source && a.params.id === b.params.id && a.data === b.data;

  function changed(view, changes, data = view.data) {
    const params = { ...view.params };
    if (changes.source) for (const name of OF_ONE_SERIES) delete params[name];
    for (const [name, value] of Object.entries(changes)) {
      if (value === "") delete params[name];
      else params[name] = String(value);
    }
    return { params, data: params.source === "upload" ? data : "" };
  }

  function fromAddress() {
    const params = Object.fromEntries(new URLSearchParams(location.search));
    const packed = new URLSearchParams(location.hash.slice(1)).get("data") ?? history.state?.data ?? "";
    if (matchMedia("(max-width: 600px)").matches) delete params.present; // a projector's type does not fit
    if (packed) params.source ??= "upload";
    return { params, data: params.source === "upload" ? packed : "", linked: true };
  }

  function flush() {
    if (!unwritten) return;
    clearTimeout(unwritten.timer);
    history.replaceState(...unwritten.entry);
    unwritten = null;
  }

  function record(view, step) {
    // An upload too long for the address rides in the history entry, and so survives Back and a reload.
    const entry = [fits(view) ? null : { data: view.data }, "", address(view)];
    const dragging = step === recorded;
    if (!dragging) flush();
    if (!unwritten && address(view) === location.search + location.hash && fits(view)) return;
    if (view.linked) history.replaceState(...entry);
    else if (!dragging) history.pushState(...entry);
    else {
      // Browsers ration history writes, and a drag would use up the ration.
      clearTimeout(unwritten?.timer);
      unwritten = { entry, timer: setTimeout(flush, 100) };
    }
    recorded = view.linked ? -1 : step;
  }

  function open(view) {
    wanted = { ...view, step: gesture };
    refused = null;
    sohp.emit("asked");
    // One request at a time keeps a drag redrawing. Another series does not wait for a slow one.
    if (!flight || !sameSeries(flight.view, wanted)) send();
  }

  async function send() {
    const { params, data, linked } = wanted;
    const ticket = ++tickets;
    flight = { view: wanted, ticket, began: performance.now() };
    const fetching = ["yahoo", "fred"].includes(params.source) && !(shown && sameSeries(shown, wanted));
    const asked = sohp.callback({ ticket, query: query(params), data, lenient: Boolean(linked) });
    const answer = asked.catch((error) => ({ ticket, problem: { text: error.message, remedies: [], passing: true } }));
    await sohp.mounted;
    sohp.waiting(fetching ? `Fetching ${params.id ?? "the series"}…` : "Working…");
    receive(await answer);
  }

  function receive(answer) {
    if (answer.ticket !== flight?.ticket) return;
    const { view, began } = flight;
    // Changes made while a source was failing would only wait for it to fail again.
    const [asked, settled] = [wanted, wanted === view || Boolean(answer.problem?.passing)];
    flight = null;
    if (!answer.problem) {
      shown = { params: answer.params, data: view.data, answer };
      if (settled || !wanted.linked) record({ ...shown, linked: view.linked }, view.step);
    }
    if (settled) {
      wanted = shown ? { params: shown.params, data: shown.data } : asked;
      sohp.waiting("");
    } else send();
    if (!answer.problem) sohp.emit("shown", { ...shown, began });
    else if (settled) refuse(answer.problem, asked);
    if (settled) sohp.emit("settled");
  }

  function refuse({ text, remedies, passing }, view) {
    const retry = (changes) => () => open(changed(view, changes));
    const ways = remedies.map(({ label, options }) => [label, retry(options)]);
    const offersSample = remedies.some(({ options }) => options.source === "sample");
    if (passing && !offersSample) ways.unshift(["Try again", () => open(view)]);
    if (!shown && !offersSample) ways.push(["Open the bundled S&P 500", retry({ source: "sample" })]);
    refused = { view, cures: remedies.flatMap(({ options }) => (options.source ? [] : Object.keys(options))) };
    sohp.complain(text, ways);
    sohp.emit("refused", { shown, mistyped: !passing && Boolean(shown) && sameSeries(shown, view) });
  }

  function go(changes, data) {
    const mends = !changes.source && !data && Object.keys(changes).some((name) => refused?.cures.includes(name));
    open(changed(mends ? refused.view : wanted, changes, data));
  }

  sohp.view = {
    get shown() {
      return shown;
    },
    get settled() {
      return !flight;
    },
    go,
    // Resolves once every change so far has been answered.
    rest: () => new Promise((done) => (flight ? sohp.events.addEventListener("settled", done, { once: true }) : done())),
    link: (changes) => (fits(shown) ? new URL(address(changed(shown, changes)), location.href).href : null),
    // For a change that the browser has drawn by itself.
    note(changes) {
      shown = { ...shown, ...changed(shown, changes) };
      if (!flight) wanted = changed(wanted, changes);
      record(shown, gesture);
    },
  };

  sohp.actions.go = (button) => sohp.view.go(JSON.parse(button.dataset.options));
  sohp.actions.open = (link) => {
    const params = Object.fromEntries(new URL(link.href).searchParams);
    open(changed({ params, data: "" }, { present: wanted.params.present ?? "" }));
    scrollTo(0, 0);
  };

  addEventListener("popstate", () => {
    clearTimeout(unwritten?.timer);
    unwritten = null;
    open(fromAddress());
  });

  // The first request leaves while the browser is still loading Dash and plotly.
  sohp.mounted.then(() => sohp.emit("mounted", fromAddress()));
  open(fromAddress());
}
