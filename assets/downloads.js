// Downloads. Pictures are made here from the chart on screen; the server writes the rest.
"use strict";

{
  const PICTURE = { width: 1200, height: 760 };

  function save(href, download) {
    sohp.element("a", { href, download }).click();
  }

  async function picture(format, { answer }) {
    const figure = sohp.charts.current();
    if (!figure) throw new Error("This tab has no chart to save. Open Trends, for one.");
    const layout = { ...figure.layout, ...answer.poster };
    if (figure.layout.meta?.title) layout.title = { ...layout.title, text: figure.layout.meta.title, subtitle: { text: "" } };
    if (answer.extras.replay) layout.title = { ...layout.title, text: `${layout.title.text}, as of ${sohp.byId("asof-date").textContent}` };
    const url = await Plotly.toImage({ data: figure.data, layout }, { format, ...PICTURE, scale: format === "png" ? 2 : 1 });
    save(url, `${answer.file}.${format}`);
  }

  async function file(path, { answer, params, data }) {
    const url = URL.createObjectURL(await (await sohp.post(path, params, data)).blob());
    save(url, `${answer.file}.${path.split(".")[1]}`);
    setTimeout(URL.revokeObjectURL, 60000, url);
  }

  sohp.actions.download = async (button) => {
    const { format } = button.dataset;
    button.closest("dialog")?.close();
    await sohp.view.rest();
    if (!sohp.view.shown) return;
    sohp.waiting("Preparing the download…");
    await (format.includes(".") ? file : picture)(format, sohp.view.shown).catch((error) => sohp.complain(error.message));
    sohp.waiting("");
  };
}
