// Joins the controls, the film and the picture.
import { partsOf } from "./fields.js";
import { FrameStore, load, loadArrays } from "./load.js";
import { ColourScale } from "./scale.js";
import { part, Stage } from "./stage.js";
import { roundedText } from "./ticks.js";
/** @import {Film, Mesh} from "./types.js" */

export class Viewer {
  /** @type {Float64Array[]} of the view that is shown */
  #parts = [];
  /** @type {number[] | null} in shares of the picture */
  #pointer = null;
  #drawn = Promise.resolve();
  #isDue = false;
  /** @type {object | null} stands for the playing that is going on */
  #playing = null;

  /** @param {HTMLElement} root */
  static async open(root) {
    const folder = root.dataset.folder;
    const film = await load(`${folder}/film.js`);
    const mesh = await loadArrays(`${folder}/${film.frames[0].mesh}`);
    return new Viewer(root, film, /** @type {Mesh} */ (mesh));
  }

  /**
   * @param {HTMLElement} root
   * @param {Film} film
   * @param {Mesh} mesh
   */
  constructor(root, film, mesh) {
    this.root = root;
    this.film = film;
    this.frames = new FrameStore(mesh.x.length);
    this.stage = new Stage(root, mesh, () => this.redraw());
    this.scale = new ColourScale(root, () => this.redraw());
    this.choice = part(root, "view", HTMLSelectElement);
    this.lines = part(root, "lines", HTMLSelectElement);
    this.hasEdges = part(root, "mesh", HTMLInputElement);
    this.slider = part(root, "time", HTMLInputElement);

    this.choice.append(...film.views.map((view) => new Option(view.title, view.name)));
    this.choice.value = film.firstView;
    if (!film.views.some((view) => view.lines === "current-lines")) this.lines.querySelector("[value=current-lines]")?.remove();
    this.lines.value = this.#view().lines;
    this.#listen();
    this.#take(film);
  }

  #listen() {
    /** @type {(name: string, type: string, action: () => void) => void} */
    const on = (name, type, action) => part(this.root, name, HTMLElement).addEventListener(type, action);
    let linesFollowView = true;
    on("view", "input", () => linesFollowView && (this.lines.value = this.#view().lines));
    on("lines", "input", () => (linesFollowView = false));
    for (const name of ["view", "lines", "mesh", "time"]) on(name, "input", () => this.redraw());
    on("play", "click", () => this.#setPlaying(!this.#playing));
    on("time", "input", () => this.#setPlaying(false));
    on("zoom-in", "click", () => this.stage.camera.zoomBy(2));
    on("zoom-out", "click", () => this.stage.camera.zoomBy(0.5));
    on("zoom-all", "click", () => this.stage.camera.zoomBy(0));

    /** @type {(event: PointerEvent) => void} */
    const point = (event) => {
      const hasLeft = event.type === "pointerleave" && event.pointerType === "mouse";
      if (event.type !== "pointerleave" || hasLeft) this.#pointer = hasLeft ? null : this.stage.camera.shareOf(event);
      this.#readOut();
    };
    for (const type of /** @type {const} */ (["pointerdown", "pointermove", "pointerleave"])) {
      this.stage.canvas.addEventListener(type, point);
    }
    this.stage.canvas.addEventListener("keydown", (event) => this.#press(event));
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const way = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] }[event.key];
    const factor = { "+": 2, "=": 2, "-": 0.5 }[event.key];
    if ((!way && !factor) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    const cursor = this.#pointer ?? [0.5, 0.5];
    this.stage.camera.zoomBy(factor ?? 1, cursor);
    this.#pointer = this.stage.camera.steer(cursor, (way ?? [0, 0]).map((sign) => sign * (event.shiftKey ? 0.005 : 0.05)));
    this.#readOut();
  }

  #view() {
    return this.film.views[this.choice.selectedIndex];
  }

  /** Takes in the frames that a run has added. */
  async renew() {
    this.#take(await load(`${this.root.dataset.folder}/film.js`));
  }

  /**
   * A viewer that showed the last frame goes on doing so.
   * @param {Film} film
   */
  #take(film) {
    const time = this.film.frames[this.slider.valueAsNumber]?.time;
    const wasAtEnd = this.slider.value === this.slider.max;
    if (film.stamp !== this.film.stamp) this.frames.clear();
    this.film = film;
    this.slider.max = String(film.frames.length - 1);
    part(this.root, "player", HTMLElement).style.display = film.frames.length > 1 || film.frames[0].label ? "" : "none";
    this.slider.hidden = film.frames.length < 2;
    const sameTime = film.frames.findIndex((frame) => Number(frame.time) >= Number(time));
    this.slider.value = wasAtEnd || sameTime < 0 ? this.slider.max : String(sameTime);
    part(this.root, "thinned", HTMLElement).textContent =
      film.frames.length < film.outputTimes ? `${film.frames.length} of the ${film.outputTimes} output times are shown.` : "";
    this.redraw();
  }

  /** Many requests within one frame of the screen make one drawing. */
  redraw() {
    if (this.#isDue) return this.#drawn;
    this.#isDue = true;
    this.#drawn = this.#drawn.then(() => new Promise(requestAnimationFrame)).then(() => {
      this.#isDue = false;
      return this.#draw();
    }).catch((error) => {
      part(this.root, "reading", HTMLElement).textContent = error.message;
    });
    return this.#drawn;
  }

  async #draw() {
    const [film, view, index] = [this.film, this.#view(), this.slider.valueAsNumber];
    const { file, mesh: meshFile } = film.frames[index];
    const [frame, mesh] = await Promise.all([file, meshFile].map((name) => this.frames.get(`${this.root.dataset.folder}/${name}`)));
    this.stage.use(/** @type {Mesh} */ (mesh));
    this.#parts = partsOf(view, this.stage.mesh, frame);
    const colours = this.scale.show(film, view, index);
    this.stage.draw(this.#parts, { ...colours, psi: frame[this.lines.value], hasEdges: this.hasEdges.checked });
    part(this.root, "clock", HTMLElement).textContent = film.frames[index].label || `t = ${film.frames[index].time}`;
    this.#readOut();
  }

  #readOut() {
    const view = this.#view();
    let text = this.#parts.length > 0 ? "Point at the picture to read a value." : "It has no value at this time.";
    if (this.#pointer && this.#parts.length > 0) {
      const { place, value } = this.stage.read(this.#parts, this.#pointer);
      const [low, high] = view.extremes[this.slider.valueAsNumber];
      const resolution = Math.max(1e-4 * (high - low), 1e-9 * Math.abs(high), 1e-9 * (view.range[1] - view.range[0]));
      text = Number.isNaN(value) ? `${place} is outside.` : `${view.title} = ${roundedText(value, resolution)} at ${place}`;
    }
    part(this.root, "reading", HTMLElement).textContent = text;
    const [left, bottom] = (this.#pointer ?? [0.5, 0.5]).map((share) => `${100 * share}%`);
    Object.assign(part(this.root, "cursor", HTMLElement).style, { left, bottom });
  }

  /** @param {boolean} isPlaying */
  async #setPlaying(isPlaying) {
    const playing = (this.#playing = isPlaying ? {} : null);
    part(this.root, "play", HTMLElement).textContent = isPlaying ? "Pause" : "Play";
    while (playing && playing === this.#playing) {
      const count = this.film.frames.length;
      const next = (this.slider.valueAsNumber + 1) % count;
      const milliseconds = next === count - 1 ? 1000 : Math.min(250, Math.max(33, 3000 / count));
      this.slider.value = String(next);
      await Promise.all([this.redraw(), new Promise((done) => setTimeout(done, milliseconds))]);
    }
  }
}
