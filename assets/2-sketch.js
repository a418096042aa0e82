// Moves a chart's lines and y ticks without plotly's full redraw, which takes ten times as long. It serves a
// drag and the replay, where only values change. A full redraw must follow, for the hover and any new ticks.
"use strict";

{
  const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);
  const yAxes = (layout) => Object.keys(layout).filter((name) => name.startsWith("yaxis"));

  // All of a figure that a sketch cannot change.
  function frame({ data, layout }) {
    const axes = yAxes(layout).map((name) => [name, [layout[name].type, layout[name].domain, layout[name].ticksuffix]]);
    const looks = data.map(({ x, y, ...look }) => (look.mode === "lines" ? look : [look, y]));
    return [{ ...layout, ...Object.fromEntries(axes) }, looks];
  }

  // From a position on an axis, which on a log axis is a logarithm, to pixels below its top.
  function scale(place, layout, name) {
    const [low, high] = layout[name].range;
    const length = place._fullLayout[name]._length;
    return (position) => Math.round((100 * length * (high - position)) / (high - low)) / 100;
  }

  // Dates or numbers, in pixels from the axis' left end.
  const across = (place, xs) => xs.map((x) => place._fullLayout.xaxis.c2p(typeof x === "string" ? Date.parse(x) : x));

  // Line number `index`, through as many of the pixel positions `xs` as there are values.
  function line(place, layout, index, xs, values) {
    const { uid, yaxis } = place._fullData[index];
    const name = yaxis.replace("y", "yaxis");
    const [down, log] = [scale(place, layout, name), layout[name].type === "log"];
    let [path, pen] = ["", "M"];
    values.forEach((value, at) => {
      const y = down(log ? Math.log10(value) : value);
      if (Number.isFinite(y)) path += `${pen}${xs[at]},${y}`;
      pen = Number.isFinite(y) ? "L" : "M";
    });
    // plotly draws one path for each run between gaps.
    place.querySelectorAll(`.trace${uid} .js-line`).forEach((part, number) => part.setAttribute("d", number ? "" : path));
  }

  function ticks(place, layout) {
    for (const name of yAxes(layout)) {
      const [{ _id: id, _offset: top, _length: length }, down] = [place._fullLayout[name], scale(place, layout, name)];
      for (const mark of place.querySelectorAll(`.${id}tick text, .${id}grid, .${id}zl`)) {
        const y = down(mark.__data__.x);
        const outOfSight = y < 0 || y > length;
        mark.setAttribute("transform", `translate(0,${outOfSight ? -100 : top + y})`);
      }
    }
  }

  // The replay's "as of" rule, which is the chart's last shape.
  function cursor(place, x) {
    const { shapes, xaxis, yaxis } = place._fullLayout;
    const rule = place.querySelector(`.shapelayer path[data-index="${shapes.length - 1}"]`);
    rule.setAttribute("d", `M${xaxis._offset + x},${yaxis._offset}v${yaxis._length}`);
  }

  sohp.sketch = { across, line, ticks, cursor, suits: (drawn, next) => same(frame(drawn), frame(next)) };
}
