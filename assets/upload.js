// Files and pasted text. The browser keeps the file; the server reads it and hands the series back packed.
// dcc.Upload is not used: it is silent about a file that is too large or chosen twice.
"use strict";

{
  const PASTE_AFTER = 700;
  let file = null;
  let choices = {}; // the column, and the answers to the reader's questions
  let readings = 0;
  let typing = null;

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
    sohp.byId("columns").classList.toggle("open", reply.columns.length > 1);
    sohp.controls.show("column", { options: reply.columns, value: reply.column ?? "" });
    if (reply.problem) return refuse(reply.problem, reply.columns);
    const { shown } = sohp.view;
    if (shown?.data !== reply.data) return sohp.view.go({ source: "upload" }, reply.data);
    const again = `${file.name || "The pasted text"} was read again. It is the series already on the chart.`;
    sohp.byId("problem").replaceChildren(sohp.element("div", { className: "notice" }, again));
  }

  function refuse({ text, remedies, passing }, columns) {
    const ways = remedies.map(({ label, options }) => [label, () => read(options)]);
    if (passing) ways.push(["Try again", () => read()]);
    sohp.complain(columns.length > 1 ? `${text} The file's other series are listed under File.` : text, ways);
  }

  function take(given) {
    sohp.controls.pick("upload");
    const megabytes = (bytes) => Number((bytes / 1e6).toFixed(1));
    if (given.size > sohp.facts.fileBytes) {
      const limit = Math.floor(megabytes(sohp.facts.fileBytes));
      return sohp.complain(`${given.name || "The pasted text"} is ${megabytes(given.size)} MB, past the limit of ${limit} MB. The command line, sohp filter, takes larger files.`);
    }
    [file, choices] = [given, {}];
    read();
  }

  const takeText = (text) => text.trim() && take(new Blob([text]));

  sohp.actions.browse = () => sohp.byId("file").click();
  sohp.on("column", (column) => column && read({ column }));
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
