// Draws figures with plotly.js, keeps them the size of their place, and turns a zoom or a click into a view.
"use strict";

{
  const REST_MS = 150;
  const due = new Map();
  const figures = new Map();
  const sizes = new Map();
  // On a touch screen a drag must scroll the page; the zoom buttons remain.
  const touch = matchMedia("(pointer: coarse)").matches;
  const loaded = window.Plotly ? Promise.resolve() : new Promise((done) => sohp.byId("plotly").addEventListener("load", done));

  const measure = (place) => ({ width: place.clientWidth, height: place.clientHeight });

  const resizes = new ResizeObserver((entries) => {
    for (const { target } of entries) {
      const [size, drawn] = [measure(target), sizes.get(target)];
      const moved = size.width !== drawn.width || size.height !== drawn.height;
      if (size.width && moved) draw(target.id, figures.get(target.id));
    }
  });

  function watch(place) {
    resizes.observe(place);
    place.on("plotly_relayout", (change) => {
      const ends = [change["xaxis.range[0]"], change["xaxis.range[1]"]];
      if (ends[0] === undefined && ends[1] === undefined) return;
      const position = (end) => (typeof end === "number" ? Math.max(Math.round(end), 0) : end.slice(0, 10));
      sohp.view.go({ zoom: place.layout.xaxis.range.map(position).join(",") });
    });
    place.on("plotly_doubleclick", () => sohp.view.go({ zoom: "" }));
    if (place.id === "si-chart") place.on("plotly_click", ({ points }) => sohp.view.go({ n: points[0].x }));
  }

  function draw(id, figure) {
    const place = sohp.byId(id);
    clearTimeout(due.get(id));
    place.classList.toggle("absent", !figure);
    if (!figure) return;
    const first = !sizes.has(place);
    figures.set(id, figure);
    sizes.set(place, measure(place));
    // plotly writes a zoom into the layout that it is given.
    const layout = { ...structuredClone(figure.layout), ...sizes.get(place), dragmode: touch ? false : "zoom" };
    Plotly.react(place, figure.data, layout, { ...sohp.facts.plotly, doubleClick: false, showAxisRangeEntryBoxes: false });
    if (first) watch(place);
  }

  // After a sketch: a full redraw, unless another sketch comes first.
  function drawAtRest(id, figure) {
    figures.set(id, figure);
    clearTimeout(due.get(id));
    due.set(id, setTimeout(() => sohp.byId(id).clientWidth && draw(id, figure), REST_MS));
  }

  // Shows the figure the quick way if that looks the same, and says whether `draw` is still due.
  function preview(id, figure) {
    const [place, drawn] = [sohp.byId(id), figures.get(id)];
    const size = drawn && measure(place);
    const fits = figure && drawn && size.width === sizes.get(place).width && size.height === sizes.get(place).height;
    if (!fits || !sohp.sketch.suits(drawn, figure)) {
      draw(id, figure);
      return false;
    }
    clearTimeout(due.get(id));
    figures.set(id, figure);
    const xs = sohp.sketch.across(place, figure.data[0].x);
    figure.data.forEach((trace, index) => sohp.sketch.line(place, figure.layout, index, xs, values(trace.y)));
    sohp.sketch.ticks(place, figure.layout);
    return true;
  }

  // A trace's values, whether they came in plotly's binary form or as a list.
  function values(given) {
    if (!given.bdata) return given;
    const text = atob(given.bdata);
    const bytes = new Uint8Array(text.length);
    for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
    return new (given.dtype === "f4" ? Float32Array : Float64Array)(bytes.buffer);
  }

  // The named chart, or else the open tab's first.
  function current(id) {
    const charts = Object.entries(sohp.view.shown?.answer.charts ?? {});
    const name = id || charts.find(([, figure]) => figure)?.[0];
    return charts.some(([each, figure]) => each === name && figure) ? figures.get(name) : undefined;
  }

  function undoZoom() {
    const place = document.querySelector(".panel.open .chart.main");
    if (place?.clientWidth && figures.has(place.id)) draw(place.id, figures.get(place.id));
  }

  sohp.charts = { REST_MS, undoZoom, loaded, draw, drawAtRest, preview, values, current };
}
