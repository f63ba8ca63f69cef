// The colour bar, whose ends the reader can change.
import { paintColours, shadesFor } from "./paint.js";
import { contextOf, part } from "./stage.js";
import { numberText, placeTicks } from "./ticks.js";
/** @import {Film, View} from "./types.js" */

export class ColourScale {
  /** @type {Map<string, number[]>} the ranges that the reader has chosen, by view */
  #chosen = new Map();
  #shown = "";
  #name = "";
  /** @type {number[]} of the frame that is shown */
  #extremes = [];

  /**
   * @param {HTMLElement} root
   * @param {() => void} onChange
   */
  constructor(root, onChange) {
    this.root = root;
    this.ends = ["low", "high"].map((name) => part(root, name, HTMLInputElement));
    /** @type {(range: number[] | null) => void} */
    const choose = (range) => {
      if (range === null) this.#chosen.delete(this.#name);
      else if (range[0] < range[1] && Number.isFinite(range[1] - range[0])) this.#chosen.set(this.#name, range);
      else return;
      onChange();
    };
    for (const end of this.ends) {
      end.addEventListener("change", () => {
        const range = this.ends.map((input) => input.valueAsNumber);
        for (const input of this.ends) input.ariaInvalid = String(!(range[0] < range[1]));
        choose(range);
      });
    }
    part(root, "fit-film", HTMLElement).addEventListener("click", () => {
      this.#shown = "";
      choose(null);
    });
    part(root, "fit-frame", HTMLElement).addEventListener("click", () => {
      const [low, high] = this.#extremes;
      const size = Math.max(-low, high);
      choose(Math.min(-low, high) > 0.02 * size ? [-size, size] : [high > -low ? Math.max(low, 0) : low, high]);
    });
  }

  /**
   * Returns the range for this view, and its colours.
   * @param {Film} film
   * @param {View} view
   * @param {number} frame
   */
  show(film, view, frame) {
    this.#name = view.name;
    this.#extremes = view.extremes[frame];
    const range = this.#chosen.get(view.name) ?? view.range;
    const shades = shadesFor(film, range);
    const [low, high] = this.#extremes;
    const clips = Math.max(range[0] - low, high - range[1]) > 0.005 * (range[1] - range[0]);
    part(this.root, "clipped", HTMLElement).textContent =
      clips ? `Clipped: the values now run from ${numberText(low, 4)} to ${numberText(high, 4)}.` : "";
    this.#drawBar(view, range, shades);
    return { range, shades };
  }

  /**
   * @param {View} view
   * @param {number[]} range
   * @param {Uint8Array} shades
   */
  #drawBar(view, range, shades) {
    const bar = part(this.root, "bar", HTMLCanvasElement);
    const origin = placeTicks(part(this.root, "bar-ticks", HTMLElement), "left", range, bar.clientWidth / 55);
    part(this.root, "bar-name", HTMLElement).textContent = view.title + origin;
    const shown = JSON.stringify([view.name, range]);
    if (shown === this.#shown) return; // the reader may be typing
    this.#shown = shown;
    const digits = 4 + Math.max(0, Math.log10(Math.abs(range[1]) / (range[1] - range[0])));
    this.ends.forEach((input, i) => {
      input.value = String(Number(range[i].toPrecision(Math.min(17, digits + 1))));
      input.ariaInvalid = "false";
    });
    const image = new ImageData(bar.width, 1);
    paintColours(image, new Float32Array(bar.width).map((_, i) => i / (bar.width - 1)), shades);
    contextOf(bar).putImageData(image, 0, 0);
  }
}
