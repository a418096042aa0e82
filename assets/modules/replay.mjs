// The Real time tab's player. Frames are fetched ahead in chunks, so a slow network does not slow the film.
/** @import { Attributes, Figure, Values, View } from "../types.d.ts" */
import { animate } from "./charts.mjs";
import { setProps } from "./dash.mjs";
import { action, byId, listen } from "./dom.mjs";
import { on } from "./events.mjs";
import { values } from "./geometry.mjs";
import { complain, hush } from "./messages.mjs";
import { post } from "./server.mjs";
import * as view from "./view.mjs";

/**
 * @typedef {Record<string, Values>} Frame
 * @typedef {object} Film
 * @property {Attributes} script
 * @property {Figure} figure
 * @property {View} of
 * @property {Map<number, Promise<Frame[]>>} chunks
 * @property {number} step
 * @property {number} drawn
 * @property {boolean} [failed]
 */

const FRAME_MS = 70;
const FEWEST_SECONDS = 8; // a short replay is slowed, so that the eye can follow it
/** @type {Film | null} */
let film = null;
let timer = 0;

/** @type {(film: Film, number: number) => Promise<Frame[]>} */
function chunk({ chunks, of, script }, number) {
  let frames = chunks.get(number);
  if (!frames) {
    frames = post("_frames", { ...of.params, step: String(number * script.chunk) }, of.data).then((reply) =>
      reply.json(),
    );
    frames.catch(() => chunks.delete(number));
    chunks.set(number, frames);
  }
  return frames;
}

/** @type {(date: string, frequency: string) => string} */
function label(date, frequency) {
  if (frequency === "undated") return `observation ${date}`;
  if (frequency === "annual") return date.slice(0, 4);
  if (frequency === "quarterly") return `${date.slice(0, 4)} Q${Math.ceil(Number(date.slice(5, 7)) / 3)}`;
  const day = frequency === "monthly" ? undefined : "numeric";
  return new Date(date).toLocaleDateString("en-GB", { day, month: "short", year: "numeric", timeZone: "UTC" });
}

/** @type {(film: Film, step: number) => void} */
function mark({ figure, script }, step) {
  const date = label(String(figure.data[0].x[script.ends[step]]), script.frequency);
  byId("asof-date").textContent = date;
  byId("asof").ariaValueText = date;
  setProps("asof", { max: script.ends.length - 1, value: step });
}

/** @type {(mine: Film, target: number) => Promise<void>} */
async function seek(mine, target) {
  const last = mine.script.ends.length - 1;
  const step = Math.max(0, Math.min(target, last));
  const number = Math.floor(step / mine.script.chunk);
  mine.step = step;
  if (timer && (number + 1) * mine.script.chunk <= last) chunk(mine, number + 1);
  try {
    const frames = await chunk(mine, number);
    if (film !== mine || mine.step !== step) return;
    drawFrame(mine, step, frames[step % mine.script.chunk]);
    if (mine.failed) hush();
    Object.assign(mine, { drawn: step, failed: false });
  } catch (error) {
    if (film !== mine) return;
    pause();
    Object.assign(mine, { step: mine.drawn, failed: true });
    mark(mine, mine.drawn);
    complain(/** @type {Error} */ (error).message);
  }
}

/** @type {(film: Film, step: number, frame: Frame) => void} */
function drawFrame(mine, step, frame) {
  const { data, layout } = mine.figure;
  const x = data[0].x.slice(0, mine.script.ends[step] + 1);
  const lines = data.map((trace) => {
    const final = data.find(({ uid }) => uid === `final-${trace.uid}`);
    return final ? { ...trace, x, y: frame[trace.uid] ?? Array.from(values(final.y)).slice(0, x.length) } : trace;
  });
  const shapes = layout.shapes.map((/** @type {Attributes} */ shape) =>
    shape.name === "cursor" ? { ...shape, x0: x.at(-1), x1: x.at(-1) } : shape,
  );
  animate("replay-chart", { data: lines, layout: { ...layout, shapes } });
  mark(mine, step);
  view.note({ asof: String(x.at(-1)) });
}

/** @param {Film} mine */
async function advance(mine) {
  const [began, running] = [performance.now(), timer];
  const steps = mine.script.ends.length;
  await seek(mine, mine.step + 1);
  if (timer !== running) return;
  if (mine.step === steps - 1) return pause();
  const pace = Math.max(
    FRAME_MS,
    mine.script.frequency === "monthly" ? 0 : Math.min((1000 * FEWEST_SECONDS) / steps, 500),
  );
  timer = setTimeout(advance, pace - (performance.now() - began), mine);
}

/** @param {string} words */
function name(words) {
  /** @type {Text} */ (byId("play").firstChild).data = words;
}

function pause() {
  clearTimeout(timer);
  timer = 0;
  name("Play");
}

function play() {
  if (timer || !film) return pause();
  if (film.step === film.script.ends.length - 1) film.step = -1;
  name("Pause");
  timer = setTimeout(advance, 0, film);
}

action("play", play);

on("drawn", (shown) => {
  pause();
  const [script, figure] = [shown.answer.extras.replay, shown.answer.charts["replay-chart"]];
  film = script && figure ? { script, figure, of: shown, chunks: new Map(), step: script.at, drawn: script.at } : null;
  if (film) mark(film, script.at);
});

// Any other change of the view ends the film, which would otherwise write its date over that change.
on("asked", () => timer && pause());

listen("input", "#asof", (slider) => {
  pause();
  if (film) seek(film, Number(slider.value));
});

listen("keydown", "body", (_, event) => {
  const target = /** @type {Element} */ (event.target);
  const elsewhere = target.closest("input:not(#asof), select, dialog, aside");
  if (!film || event.altKey || event.ctrlKey || event.metaKey || elsewhere) return;
  const move = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (move) {
    pause();
    seek(film, film.step + move * (event.shiftKey ? 12 : 1));
  } else if (event.key === " " && !target.closest("button:not(#to-realtime), summary")) play();
  else return;
  event.preventDefault();
});
