// Files and pasted text. The browser keeps the file; the server reads it and hands the series back packed.
// dcc.Upload is not used: it is silent about a file that is too large or chosen twice.
"use strict";

{
  const PASTE_AFTER = 700;
  const MOST_LISTED = 500;
  let file = null;
  let choices = {}; // the column, and the answers to the reader's questions
  let readings = 0;
  let typing = null;
  const columnOf = new Map(); // of each series that was read from the file, by its packed form
  let offered = { columns: [] }; // the file's series, and the one that was read

  async function read(more = {}) {
    const reading = ++readings;
    choices = { ...choices, ...more };
    sohp.waiting(`Reading ${file.name || "the pasted text"}…`);
    const reply = await sohp
      .post("_read", { name: file.name ?? "", ...choices }, file)
      .then((response) => response.json())
      .catch((error) => ({ problem: { text: error.message, remedies: [], passing: true }, columns: [] }));
    if (reading !== readings) return;
    sohp.waiting("");
    offered = reply;
    listColumns();
    if (reply.problem) return refuse(reply.problem, reply.columns);
    const { shown } = sohp.view;
    // Another column of the same file keeps the settings, so that the two can be compared.
    const changes = columnOf.has(shown?.data) ? {} : { source: "upload" };
    columnOf.set(reply.data, reply.column);
    if (shown?.data !== reply.data) return sohp.view.go(changes, reply.data);
    const again = `${file.name || "The pasted text"} was read again. It is the series already on the chart.`;
    sohp.byId("problem").replaceChildren(sohp.element("div", { className: "notice" }, again));
  }

  function listColumns() {
    const { columns, column = "" } = offered;
    const [search, list] = [sohp.byId("column-search"), sohp.byId("column")];
    const words = search.value.toLowerCase().split(/\s+/);
    const found = columns.filter((name) => words.every((word) => name.toLowerCase().includes(word)));
    sohp.byId("columns").classList.toggle("open", columns.length > 1);
    list.size = Math.max(2, Math.min(columns.length, 6));
    list.replaceChildren(...found.slice(0, MOST_LISTED).map((name) => sohp.element("option", { value: name, title: name }, name)));
    const unlisted = found.length ? found.length > MOST_LISTED && `${found.length - MOST_LISTED} more: search for them` : "No match";
    if (unlisted) list.append(sohp.element("option", { disabled: true }, unlisted));
    list.value = column;
  }

  function refuse({ text, remedies, passing }, columns) {
    const ways = remedies.map(({ label, options }) => [label, () => read(options)]);
    if (passing) ways.push(["Try again", () => read()]);
    sohp.complain(columns.length > 1 ? `${text} The file's other series are listed under File.` : text, ways);
  }

  function take(given) {
    sohp.controls.pick("upload");
    const megabytes = (bytes) => Math.ceil((10 * bytes) / 2 ** 20) / 10;
    if (given.size > sohp.facts.fileBytes) {
      const limit = megabytes(sohp.facts.fileBytes);
      return sohp.complain(`${given.name || "The pasted text"} is ${megabytes(given.size)} MB, past the limit of ${limit} MB. The command line, sohp filter, takes larger files.`);
    }
    [file, choices] = [given, {}];
    columnOf.clear();
    sohp.setProps("column-search", { value: "" });
    read();
  }

  const takeText = (text) => text.trim() && take(new Blob([text]));

  sohp.actions.browse = () => sohp.byId("file").click();
  // Back may lead to another column, or to a file that is no longer here.
  sohp.on("complete", ({ data }) => {
    offered.column = columnOf.get(data);
    if (data) sohp.byId("columns").classList.toggle("open", columnOf.has(data) && offered.columns.length > 1);
    sohp.byId("column").value = offered.column ?? "";
  });
  sohp.listen("input", "#column-search", listColumns);
  sohp.listen("change", "#column", ({ value }) => read({ column: value }));
  sohp.listen("change", "#file", (input) => {
    if (input.files.length) take(input.files[0]);
    input.value = ""; // or choosing the same file again would go unnoticed
  });
  sohp.listen("input", "#paste", (box, event) => {
    clearTimeout(typing);
    typing = setTimeout(takeText, event.inputType === "insertFromPaste" ? 0 : PASTE_AFTER, box.value);
  });
  document.addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text/plain");
    if (!event.target.closest?.("input, textarea") && text.includes("\n")) takeText(text);
  });

  const carriesFiles = (event) => event.dataTransfer?.types.includes("Files");
  for (const type of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(type, (event) => {
      if (!carriesFiles(event)) return;
      event.preventDefault();
      document.body.classList.toggle("dropping", type === "dragover");
      if (type !== "drop") return;
      if (event.dataTransfer.files.length === 1) take(event.dataTransfer.files[0]);
      else sohp.complain("Drop one file at a time.");
    });
  }
}
