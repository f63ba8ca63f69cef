// Which cell lies under a point, or under each pixel.
import { quadratic, slopes } from "./basis.js";
/** @import {Box, Mesh, Raster} from "./types.js" */

/**
 * @param {Mesh} mesh
 * @returns {Box}
 */
export function boundingBox({ x, y }) {
  /** @type {(values: Float64Array, pick: (a: number, b: number) => number) => number} */
  const extreme = (values, pick) => values.reduce((a, b) => pick(a, b));
  return {
    x0: extreme(x, Math.min),
    y0: extreme(y, Math.min),
    x1: extreme(x, Math.max),
    y1: extreme(y, Math.max),
  };
}

/**
 * Where the tangents at the ends of an edge meet, in one coordinate. The edge stays between the three.
 * @param {number} start
 * @param {number} middle
 * @param {number} end
 */
export function controlPoint(start, middle, end) {
  return 2 * middle - (start + end) / 2;
}

/** One cell at a time, so that a large mesh makes no garbage. */
class Cell {
  /** Of the six nodes, counted from the first. */
  #x = new Float64Array(6);
  #y = new Float64Array(6);
  #originX = 0;
  #originY = 0;
  #isCurved = false;
  box = { x0: 0, y0: 0, x1: 0, y1: 0 };
  l1 = 0;
  l2 = 0;

  /**
   * @param {Mesh} mesh
   * @param {number} cell
   */
  take({ x, y, nodes }, cell) {
    const xs = this.#x, ys = this.#y, box = this.box;
    box.x0 = box.x1 = this.#originX = x[nodes[6 * cell]];
    box.y0 = box.y1 = this.#originY = y[nodes[6 * cell]];
    for (let i = 0; i < 6; i++) {
      xs[i] = x[nodes[6 * cell + i]] - this.#originX;
      ys[i] = y[nodes[6 * cell + i]] - this.#originY;
    }
    let bulges = 0;
    for (let i = 0; i < 3; i++) {
      const cx = controlPoint(xs[i], xs[3 + i], xs[(i + 1) % 3]);
      const cy = controlPoint(ys[i], ys[3 + i], ys[(i + 1) % 3]);
      bulges += Math.abs(cx - xs[3 + i]) + Math.abs(cy - ys[3 + i]);
      box.x0 = Math.min(box.x0, this.#originX + Math.min(xs[i], cx));
      box.x1 = Math.max(box.x1, this.#originX + Math.max(xs[i], cx));
      box.y0 = Math.min(box.y0, this.#originY + Math.min(ys[i], cy));
      box.y1 = Math.max(box.y1, this.#originY + Math.max(ys[i], cy));
    }
    this.#isCurved = bulges > 1e-6 * (box.x1 - box.x0 + box.y1 - box.y0);
  }

  /**
   * Sets l1 and l2 to the point's λ₁ and λ₂, and tells whether it is inside.
   * @param {number} pointX
   * @param {number} pointY
   */
  holds(pointX, pointY) {
    const xs = this.#x, ys = this.#y;
    const px = pointX - this.#originX, py = pointY - this.#originY;
    const twiceArea = xs[1] * ys[2] - ys[1] * xs[2];
    this.l1 = (px * ys[2] - py * xs[2]) / twiceArea;
    this.l2 = (py * xs[1] - px * ys[1]) / twiceArea;
    if (this.#isCurved && !this.#unbend(px, py)) return false;
    return this.l1 >= -1e-6 && this.l2 >= -1e-6 && this.l1 + this.l2 <= 1 + 1e-6;
  }

  /**
   * Newton's method. Tells whether it has converged.
   * @param {number} px
   * @param {number} py
   */
  #unbend(px, py) {
    for (let k = 0; k < 8; k++) {
      const { l1, l2 } = this;
      const x = slopes(this.#x, 0, l1, l2), y = slopes(this.#y, 0, l1, l2);
      const dx = px - quadratic(this.#x, 0, l1, l2), dy = py - quadratic(this.#y, 0, l1, l2);
      const determinant = x.by1 * y.by2 - x.by2 * y.by1;
      this.l1 += (dx * y.by2 - dy * x.by2) / determinant;
      this.l2 += (dy * x.by1 - dx * y.by1) / determinant;
      if (Math.abs(this.l1 - l1) + Math.abs(this.l2 - l2) < 1e-5) return true;
    }
    return false;
  }
}

/**
 * @param {Mesh} mesh
 * @param {number} x
 * @param {number} y
 */
export function locate(mesh, x, y) {
  const shape = new Cell();
  for (let cell = 0; 6 * cell < mesh.nodes.length; cell++) {
    shape.take(mesh, cell);
    const { x0, y0, x1, y1 } = shape.box;
    if (x >= x0 && x <= x1 && y >= y0 && y <= y1 && shape.holds(x, y)) return { cell, l1: shape.l1, l2: shape.l2 };
  }
  return null;
}

/**
 * The mesh with its nodes in pixels, counted from the middle of the upper left one.
 * @param {Mesh} mesh
 * @param {Box} box
 * @param {number} width
 * @param {number} height
 * @returns {Mesh}
 */
export function inPixels(mesh, box, width, height) {
  return {
    ...mesh,
    x: mesh.x.map((x) => (width * (x - box.x0)) / (box.x1 - box.x0) - 0.5),
    y: mesh.y.map((y) => (height * (box.y1 - y)) / (box.y1 - box.y0) - 0.5),
  };
}

/**
 * @param {Mesh} mesh in pixels
 * @param {number} width
 * @param {number} height
 * @returns {Raster}
 */
export function rasterise(mesh, width, height) {
  const cells = new Int32Array(width * height).fill(-1);
  const l1s = new Float32Array(width * height);
  const l2s = new Float32Array(width * height);
  const shape = new Cell();
  for (let cell = 0; 6 * cell < mesh.nodes.length; cell++) {
    shape.take(mesh, cell);
    const { x0, y0, x1, y1 } = shape.box;
    const left = Math.max(0, Math.floor(x0)), right = Math.min(width - 1, Math.ceil(x1));
    const top = Math.max(0, Math.floor(y0)), bottom = Math.min(height - 1, Math.ceil(y1));
    for (let j = top; j <= bottom; j++) {
      for (let i = left; i <= right; i++) {
        if (!shape.holds(i, j)) continue;
        cells[j * width + i] = cell;
        l1s[j * width + i] = shape.l1;
        l2s[j * width + i] = shape.l2;
      }
    }
  }
  return { width, height, cell: cells, l1: l1s, l2: l2s };
}
