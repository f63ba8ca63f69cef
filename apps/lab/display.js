// Shows what a run has answered: its fields, its plots, its doubts and its verdicts.
import { given } from "../pages/viewer/load.js";
import { part } from "../pages/viewer/stage.js";
import { numberText } from "../pages/viewer/ticks.js";
import { Viewer } from "../pages/viewer/viewer.js";
import { addRows, drawPlot } from "./plot.js";
import { forLab, printed } from "./wording.js";
/** @import {Answer, Columns, Experiment} from "./types.js" */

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

/** @param {string} cell */
const cellText = (cell) => printed(cell).replace(/^(\(?)-/, "$1−");

/** @param {string[]} notice a word, and what it is about */
function outcome([word, text]) {
  const className = { ok: "good", missed: "bad", warning: "bad" }[word] ?? "";
  return make("li", {}, make("b", { className }, word), make("span", {}, forLab(text)));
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

  /** @type {string[]} */
  #followed = [];
  /** @type {string[]} what the reader wants in each plot */
  #wanted = [];

  /** @param {(choice: Pick<Experiment, "view" | "plots">) => void} remember hears what the reader chooses to see */
  constructor(remember) {
    this.#plots.forEach((plot, k) => plot.addEventListener("input", () => {
      this.#wanted = this.#plots.map((_, other) => (other === k ? part(plot, "quantity", HTMLSelectElement).value : (this.#wanted[other] ?? "")));
      remember({ plots: this.#wanted });
      this.#drawPlots();
    }));
    element("fields").addEventListener("change", ({ target }) => target === this.#viewer?.choice && remember({ view: this.#viewer.choice.value }));
  }

  /**
   * A case that follows the magnetic energy opens on the magnetic field.
   * @param {Answer} first
   * @param {Experiment} experiment
   */
  async begin(first, { view = first.followed.includes("magnetic") ? "B" : "", plots = [] }) {
    const isSame = first.title === this.#title;
    [this.#followed, this.#wanted] = [first.followed, plots];
    [this.#title, this.#earlier, this.#history, this.#viewer] = [first.title, isSame ? this.#curves : {}, addRows(""), null];
    given.clear();
    const folder = `run-${++this.#runs}`;
    const root = make("div", { className: "viewer" }, part(document.body, "viewer-parts", HTMLTemplateElement).content.cloneNode(true));
    root.dataset.folder = folder;
    if (first.files["film.js"].views.some((/** @type {{name: string}} */ { name }) => name === view)) first.files["film.js"].firstView = view;
    this.#keepFiles(first);
    element("fields").replaceChildren(root);
    element("title").textContent = document.title = first.title;
    element("comment").textContent = forLab(first.comment).split("\n\n")[0];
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
    const hasSettled = answer.marches && answer.time < 0.999 * answer.end && !answer.verdicts?.some(([word]) => word === "missed");
    const parts = [answer.pass > 0 && `pass ${answer.pass}`, `${answer.triangles} triangles`, answer.marches && `t = ${numberText(answer.time, 4)} of ${numberText(answer.end, 4)}`, answer.results && (hasSettled ? "finished early, since it is steady" : "finished")];
    const growth = answer.results?.[0][0] === "mode" && `mode 1 has the growth ${cellText(answer.results[1][1])}`;
    element("status").textContent = [...parts, growth].filter(Boolean).join(", ");
    element("outcomes").replaceChildren(...[...(answer.verdicts ?? []), ...answer.doubts].filter(([word]) => word !== "skipped").map(outcome));
    element("results").replaceChildren(...(answer.results ?? []).map((row, k) => make("tr", {}, ...row.map((cell) => make(k ? "td" : "th", {}, cellText(cell))))));
  }

  /** They begin with the case's own column and its largest profile. The energies fill what is left. */
  #drawPlots() {
    const names = Object.keys(this.#curves);
    /** @type {(name: string) => number} */
    const size = (name) => this.#curves[name].y.reduce((most, y) => (Math.abs(y) > most ? Math.abs(y) : most), 0);
    const profiles = names.filter((name) => /^u[xyz] on /.test(name)).sort((a, b) => size(b) - size(a));
    const own = this.#followed.find((name) => names.includes(name) && !/^(error_|energy$|time$)/.test(name));
    const usuals = own && profiles[0] ? [own, profiles[0]] : ["energy", own ?? profiles[0] ?? "kinetic"];
    this.#plots.forEach((plot, k) => {
      const choice = part(plot, "quantity", HTMLSelectElement);
      const chosen = [this.#wanted[k], usuals[k]].find((name) => names.includes(name));
      plot.hidden = !chosen;
      if (!chosen) return;
      if (String([...choice.options].map(({ value }) => value)) !== String(names)) choice.replaceChildren(...names.map((name) => new Option(name)));
      choice.value = chosen;
      const earlier = Object.hasOwn(this.#earlier, chosen) ? [{ ...this.#earlier[chosen], colour: "#b4bcc8" }] : [];
      drawPlot(plot, this.#curves[chosen].along, [...earlier, { ...this.#curves[chosen], colour: "#0b5c94" }]);
    });
  }
}
