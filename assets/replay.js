// The Real time tab's player. Frames are fetched ahead in chunks, so a slow network does not slow the film.
"use strict";

{
  const FRAME_MS = 70;
  const FEWEST_SECONDS = 8; // a short replay is slowed, so that the eye can follow it
  let film = null;
  let timer = null;

  function chunk(number) {
    const { chunks, view, script } = film;
    if (!chunks.has(number)) {
      const asked = sohp.post("_frames", { ...view.params, step: number * script.chunk }, view.data);
      chunks.set(number, asked.then((response) => response.json()));
      chunks.get(number).catch(() => chunks.delete(number));
    }
    return chunks.get(number);
  }

  function label(date) {
    const { frequency } = film.script;
    if (frequency === "undated") return `observation ${date}`;
    if (frequency === "annual") return date.slice(0, 4);
    if (frequency === "quarterly") return `${date.slice(0, 4)} Q${Math.ceil(date.slice(5, 7) / 3)}`;
    const day = frequency === "monthly" ? undefined : "numeric";
    return new Date(date).toLocaleDateString("en-GB", { day, month: "short", year: "numeric", timeZone: "UTC" });
  }

  const dateAt = (step) => film.x[film.script.ends[step]];

  function mark(step) {
    const slider = sohp.byId("asof");
    sohp.byId("asof-date").textContent = slider.ariaValueText = label(dateAt(step));
    sohp.controls.show("asof", { max: film.script.ends.length - 1, value: step });
  }

  async function seek(target) {
    const mine = film;
    const last = mine.script.ends.length - 1;
    const step = (mine.step = Math.max(0, Math.min(target, last)));
    const number = Math.floor(step / mine.script.chunk);
    if (timer && (number + 1) * mine.script.chunk <= last) chunk(number + 1);
    try {
      const frames = await chunk(number);
      if (film !== mine || mine.step !== step) return;
      drawFrame(step, frames[step % mine.script.chunk]);
      if (mine.failed) sohp.byId("problem").replaceChildren();
      Object.assign(mine, { drawn: step, failed: false });
    } catch (error) {
      if (film !== mine) return;
      pause();
      Object.assign(mine, { step: mine.drawn, failed: true });
      mark(mine.drawn);
      sohp.complain(error.message);
    }
  }

  function drawFrame(step, frame) {
    const { figure, finals } = film;
    const { layout } = figure;
    const length = film.script.ends[step] + 1;
    const x = film.x.slice(0, length);
    const data = figure.data.map((trace) =>
      finals[trace.uid] ? { ...trace, x, y: frame[trace.uid] ?? finals[trace.uid].subarray(0, length) } : trace,
    );
    const cursor = { ...layout.shapes.at(-1), x0: x.at(-1), x1: x.at(-1) };
    const full = { data, layout: { ...layout, shapes: [...layout.shapes.slice(0, -1), cursor] } };

    const place = sohp.byId("replay-chart");
    const xs = sohp.sketch.across(place, x);
    data.forEach((trace, index) => finals[trace.uid] && sohp.sketch.line(place, layout, index, xs, sohp.charts.values(trace.y)));
    sohp.sketch.cursor(place, xs.at(-1));
    sohp.charts.drawAtRest("replay-chart", full);
    mark(step);
    sohp.view.note({ asof: x.at(-1) });
  }

  async function advance() {
    const [began, mine] = [performance.now(), timer];
    const steps = film.script.ends.length;
    await seek(film.step + 1);
    if (timer !== mine) return;
    if (film.step === steps - 1) return pause();
    const pace = Math.max(FRAME_MS, film.script.frequency === "monthly" ? 0 : Math.min((1000 * FEWEST_SECONDS) / steps, 500));
    timer = setTimeout(advance, pace - (performance.now() - began));
  }

  function pause() {
    clearTimeout(timer);
    timer = null;
    sohp.byId("play").firstChild.data = "Play";
  }

  sohp.actions.play = () => {
    if (timer || !film) return pause();
    if (film.step === film.script.ends.length - 1) film.step = -1;
    sohp.byId("play").firstChild.data = "Pause";
    timer = setTimeout(advance);
  };

  sohp.on("drawn", ({ answer, params, data }) => {
    pause();
    film = null;
    const script = answer.extras.replay;
    if (!script) return;
    const figure = answer.charts["replay-chart"];
    const faint = figure.data.filter((trace) => trace.uid.startsWith("final-"));
    const finals = Object.fromEntries(faint.map((trace) => [trace.uid.replace("final-", ""), sohp.charts.values(trace.y)]));
    film = { script, figure, finals, x: faint[0].x, step: script.at, drawn: script.at, view: { params, data }, chunks: new Map() };
    mark(script.at);
  });

  // Any other change of the view ends the film, which would otherwise write its date over that change.
  sohp.on("asked", () => timer && pause());

  sohp.listen("input", "#asof", (slider) => {
    pause();
    if (film) seek(Number(slider.value));
  });

  document.addEventListener("keydown", (event) => {
    const elsewhere = event.target.closest("input, dialog, aside");
    if (!film || event.altKey || event.ctrlKey || event.metaKey || (elsewhere && elsewhere.id !== "asof")) return;
    const move = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (move) {
      pause();
      seek(film.step + move * (event.shiftKey ? 12 : 1));
    } else if (event.key === " " && !event.target.closest("button:not(#to-realtime), summary")) sohp.actions.play();
    else return;
    event.preventDefault();
  });
}
