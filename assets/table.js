// Any chart's numbers as a table, for screen readers and for those who want the figures.
"use strict";

{
  const decoded = (markup) => new DOMParser().parseFromString(markup, "text/html").body.textContent;
  const digits = new Intl.NumberFormat("en", { maximumSignificantDigits: 6 });
  const ordinary = (size) => size === 0 || (size >= 1e-5 && size < 1e15);
  const cell = (value) => (!Number.isFinite(value) ? "" : ordinary(Math.abs(value)) ? digits.format(value) : value.toExponential(5));

  sohp.actions.table = (button) => {
    const figure = sohp.charts.current(button.dataset.chart);
    if (!figure) return;
    const { layout } = figure;
    const lines = figure.data.filter((trace) => trace.mode !== "markers");
    const rows = new Map();
    lines.forEach((line, column) => {
      sohp.charts.values(line.y).forEach((value, at) => {
        if (!rows.has(line.x[at])) rows.set(line.x[at], Array(lines.length).fill(""));
        rows.get(line.x[at])[column] = cell(value);
      });
    });

    const unit = (line) => layout[line.yaxis?.replace("y", "yaxis") ?? "yaxis"].ticksuffix ?? layout.meta?.unit;
    const first = layout.xaxis.title?.text ?? (layout.xaxis.type === "date" ? "Date" : "Observation");
    const names = [first, ...lines.map((line) => decoded(line.name) + (unit(line) ? `, ${unit(line)}` : ""))];
    const head = sohp.element("tr", {}, ...names.map((name) => sohp.element("th", { scope: "col" }, name)));
    const body = [...rows].map(([x, cells]) =>
      sohp.element("tr", {}, sohp.element("th", { scope: "row" }, x), ...cells.map((text) => sohp.element("td", {}, text))),
    );
    const table = sohp.element("table", {}, sohp.element("thead", {}, head), sohp.element("tbody", {}, ...body));
    sohp.byId("numbers-table").replaceChildren(table);
    const thinned = layout.meta?.thinned ? " A long series is thinned: zoom in, or download the CSV, for every date." : "";
    sohp.byId("numbers-note").textContent = `${rows.size.toLocaleString("en")} rows as drawn, to six digits.${thinned}`;
    sohp.byId("numbers").showModal();
  };
}
