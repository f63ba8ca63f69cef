// Shows what a run has answered: its fields, its plots, its doubts and its verdicts.
import { given } from "../pages/viewer/load.js";
import { part } from "../pages/viewer/stage.js";
import { numberText } from "../pages/viewer/ticks.js";
import { Viewer } from "../pages/viewer/viewer.js";
import { addRows, drawPlot } from "./plot.js";
/** @import {Answer, Columns} from "./types.js" */

/** @param {string} name of a class */
export const element = (name) => part(document.body, name, HTMLElement);

/**
 * Whatever text it is given stays text.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** @param {string[]} notice a word, and what it is about */
function outcome([word, text]) {
  const className = { ok: "good", missed: "bad", warning: "bad" }[word] ?? "";
  return make("li", {}, make("b", { className }, word), make("span", {}, text));
}

/**
 * In the first field that is not zero: a mode may be magnetic alone.
 * @param {Viewer} viewer
 */
function showFirstMode({ film, slider, choice }) {
  const frame = film.frames.findIndex(({ label }) => label === "mode 1");
  if (frame < 0) return;
  slider.value = String(frame);
  const views = [choice.value, "speed", "b"].flatMap((name) => film.views.filter((view) => view.name === name));
  choice.value = views.find(({ extremes }) => extremes[frame][1] - extremes[frame][0] > 1e-6)?.name ?? choice.value;
  choice.dispatchEvent(new Event("input"));
}

export class Display {
  /** @type {Viewer | null} */
  #viewer = null;
  #title = "";
  #runs = 0;
  /** @type {Columns} */
  #history = addRows("");
  /** @type {Record<string, {along: string, x: number[], y: number[]}>} */
  #curves = {};
  /** Those of the run before, which stay in grey. */
  #earlier = this.#curves;
  #plots = [...document.querySelectorAll(".plot")].filter((plot) => plot instanceof HTMLElement);

  constructor() {
    for (const plot of this.#plots) plot.addEventListener("input", () => this.#drawPlots());
  }

  /**
   * @param {Answer} first
   * @param {boolean} isNewText which may have other fields than the last
   */
  async begin(first, isNewText) {
    const isSame = first.title === this.#title;
    const view = isSame && !isNewText ? this.#viewer?.choice.value : undefined;
    [this.#title, this.#earlier, this.#history, this.#viewer] = [first.title, isSame ? this.#curves : {}, addRows(""), null];
    given.clear();
    const folder = `run-${++this.#runs}`;
    const root = make("div", { className: "viewer" }, part(document.body, "viewer-parts", HTMLTemplateElement).content.cloneNode(true));
    root.dataset.folder = folder;
    if (view && first.files["film.js"].views.some((/** @type {{name: string}} */ { name }) => name === view)) first.files["film.js"].firstView = view;
    this.#keepFiles(first);
    element("fields").replaceChildren(root);
    element("title").textContent = document.title = first.title;
    element("comment").textContent = first.comment.split("\n\n")[0];
    this.#viewer = await Viewer.open(root);
    this.show(first);
  }

  /** @param {Answer} answer */
  #keepFiles({ files }) {
    const folder = `run-${this.#runs}/`;
    for (const [name, data] of Object.entries(files)) given.set(folder + name, data);
    /** @type {string[]} */
    const shown = files["film.js"].frames.flatMap((/** @type {{file: string, mesh: string}} */ { file, mesh }) => [file, mesh]);
    const needed = new Set([...shown, "film.js"].map((name) => folder + name));
    for (const name of [...given.keys()].slice(0, -200)) if (!needed.has(name)) given.delete(name);
  }

  /** @param {Answer} answer */
  show(answer) {
    this.#keepFiles(answer);
    const viewer = this.#viewer;
    viewer?.renew().then(() => answer.results && showFirstMode(viewer));
    addRows(answer.rows, this.#history);
    const x = this.#history.time;
    this.#curves = {};
    for (const [name, y] of Object.entries(answer.marches ? this.#history : {})) this.#curves[name] = { along: "t", x, y };
    for (const [line, csv] of answer.lines) {
      const columns = addRows(csv);
      for (const [name, y] of Object.entries(columns).slice(3)) this.#curves[`${name} on ${line}`] = { along: "distance", x: columns.distance, y };
    }
    this.#drawPlots();
    const parts = [answer.pass > 0 && `pass ${answer.pass}`, `${answer.triangles} triangles`, answer.marches && `t = ${numberText(answer.time, 4)} of ${numberText(answer.end, 4)}`, answer.results && "finished"];
    element("status").textContent = parts.filter(Boolean).join(", ");
    element("outcomes").replaceChildren(...[...(answer.verdicts ?? []), ...answer.doubts].filter(([word]) => word !== "skipped").map(outcome));
    element("results").replaceChildren(...(answer.results ?? []).map((row, k) => make("tr", {}, ...row.map((cell) => make(k ? "td" : "th", {}, cell)))));
  }

  /** The first plot begins with the energy, and the second with the largest of the profiles. */
  #drawPlots() {
    const names = Object.keys(this.#curves);
    /** @type {(name: string) => number} */
    const size = (name) => this.#curves[name].y.reduce((most, y) => (Math.abs(y) > most ? Math.abs(y) : most), 0);
    const profiles = names.filter((name) => /^u[xyz] on /.test(name)).sort((a, b) => size(b) - size(a));
    this.#plots.forEach((plot, k) => {
      const choice = part(plot, "quantity", HTMLSelectElement);
      const usual = (k === 0 ? ["energy"] : [...profiles, "kinetic"]).find((name) => names.includes(name));
      plot.hidden = !usual;
      if (!usual) return;
      const chosen = choice.dataset.title === this.#title && names.includes(choice.value) && choice.matches("[data-touched]") ? choice.value : usual;
      if (choice.length !== names.length || choice.dataset.title !== this.#title) choice.replaceChildren(...names.map((name) => new Option(name)));
      choice.oninput = () => choice.toggleAttribute("data-touched", true);
      [choice.value, choice.dataset.title] = [chosen, this.#title];
      const earlier = Object.hasOwn(this.#earlier, chosen) ? [{ ...this.#earlier[chosen], colour: "#b4bcc8" }] : [];
      drawPlot(plot, this.#curves[chosen].along, [...earlier, { ...this.#curves[chosen], colour: "#0b5c94" }]);
    });
  }
}
