// The part of the domain that is shown, and the gestures that move it.
/** @import {Box} from "./types.js" */

const mostZoom = 4096;

export class Camera {
  zoom = 1;
  /** The lower left corner of what is shown, in shares of the whole. */
  #corner = [0, 0];
  /** @type {Map<number, number[]>} */
  #fingers = new Map();
  #element;
  #onChange;

  /**
   * @param {HTMLElement} element
   * @param {() => void} onChange
   */
  constructor(element, onChange) {
    this.#element = element;
    this.#onChange = onChange;
    element.addEventListener("pointerdown", (event) => {
      element.setPointerCapture(event.pointerId);
      this.#fingers.set(event.pointerId, this.shareOf(event));
    });
    element.addEventListener("pointermove", (event) => this.#drag(event));
    element.addEventListener("lostpointercapture", (event) => this.#fingers.delete(event.pointerId));
    element.addEventListener("dblclick", (event) => this.zoomBy(2, this.shareOf(event)));
    element.addEventListener("wheel", (event) => {
      // Until the picture has been clicked, the wheel scrolls the page.
      if (!event.ctrlKey && document.activeElement !== element) return;
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === 0 ? 1 : 30);
      this.zoomBy(Math.exp(-pixels / 300), this.shareOf(event));
    }, { passive: false });
  }

  /**
   * Where the event is, in shares of the picture from its lower left corner.
   * @param {MouseEvent} event
   */
  shareOf({ clientX, clientY }) {
    const { left, bottom, width, height } = this.#element.getBoundingClientRect();
    return [(clientX - left) / width, (bottom - clientY) / height];
  }

  /**
   * @param {Box} whole
   * @returns {Box}
   */
  box({ x0, y0, x1, y1 }) {
    const [left, bottom] = this.#corner;
    return {
      x0: x0 + left * (x1 - x0),
      y0: y0 + bottom * (y1 - y0),
      x1: x0 + (left + 1 / this.zoom) * (x1 - x0),
      y1: y0 + (bottom + 1 / this.zoom) * (y1 - y0),
    };
  }

  /**
   * What was at the share `from` of the picture comes to lie at `to`.
   * @param {number} factor
   */
  zoomBy(factor, from = [0.5, 0.5], to = from) {
    const zoom = Math.min(mostZoom, Math.max(1, factor * this.zoom));
    if (zoom === 1 && this.zoom === 1) return;
    this.#corner = this.#corner.map((corner, i) =>
      Math.min(1 - 1 / zoom, Math.max(0, corner + from[i] / this.zoom - to[i] / zoom)));
    this.zoom = zoom;
    this.#element.classList.toggle("zoomed", zoom > 1);
    this.#onChange();
  }

  /**
   * Moves a cursor by these shares of the picture, and keeps it in the middle as far as the domain
   * allows. Returns where it then is.
   * @param {number[]} cursor
   * @param {number[]} way
   */
  steer(cursor, way) {
    const to = cursor.map((share, i) => share + way[i]);
    const place = this.#corner.map((corner, i) => Math.min(1, Math.max(0, corner + to[i] / this.zoom)));
    this.zoomBy(1, to, [0.5, 0.5]);
    return place.map((share, i) => (share - this.#corner[i]) * this.zoom);
  }

  /**
   * One finger moves the picture, and two stretch it.
   * @param {PointerEvent} event
   */
  #drag(event) {
    const from = this.#fingers.get(event.pointerId);
    if (!from) return;
    const to = this.shareOf(event);
    const other = [...this.#fingers.values()].find((finger) => finger !== from);
    this.#fingers.set(event.pointerId, to);
    if (!other) return this.zoomBy(1, from, to);
    /** @type {(share: number[]) => number} */
    const distance = ([x, y]) => Math.hypot(x - other[0], y - other[1]) + 1e-6;
    this.zoomBy(distance(to) / distance(from), other);
  }
}
