// Which cell lies under a point, or under each pixel.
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
 * A cell's first vertex, and the gradients of λ₁ and λ₂.
 * @param {Mesh} mesh
 * @param {number} cell
 */
export function cellGeometry({ x, y, nodes }, cell) {
  const a = nodes[6 * cell], b = nodes[6 * cell + 1], c = nodes[6 * cell + 2];
  const bx = x[b] - x[a], by = y[b] - y[a], cx = x[c] - x[a], cy = y[c] - y[a];
  const twiceArea = bx * cy - by * cx;
  return {
    x: x[a], y: y[a],
    l1x: cy / twiceArea, l1y: -cx / twiceArea,
    l2x: -by / twiceArea, l2y: bx / twiceArea,
  };
}

/**
 * @param {number} l1
 * @param {number} l2
 */
function isInside(l1, l2) {
  return l1 >= -1e-9 && l2 >= -1e-9 && l1 + l2 <= 1 + 1e-9;
}

/**
 * @param {Mesh} mesh
 * @param {number} x
 * @param {number} y
 */
export function locate(mesh, x, y) {
  for (let cell = 0; 6 * cell < mesh.nodes.length; cell++) {
    const g = cellGeometry(mesh, cell);
    const l1 = g.l1x * (x - g.x) + g.l1y * (y - g.y);
    const l2 = g.l2x * (x - g.x) + g.l2y * (y - g.y);
    if (isInside(l1, l2)) return { cell, l1, l2 };
  }
  return null;
}

/**
 * The mesh with its vertices in pixels, counted from the middle of the upper left one.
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
  const { x, y, nodes } = mesh;
  const cells = new Int32Array(width * height).fill(-1);
  const l1s = new Float32Array(width * height);
  const l2s = new Float32Array(width * height);
  for (let cell = 0; 6 * cell < nodes.length; cell++) {
    const a = nodes[6 * cell], b = nodes[6 * cell + 1], c = nodes[6 * cell + 2];
    const left = Math.max(0, Math.floor(Math.min(x[a], x[b], x[c])));
    const right = Math.min(width - 1, Math.ceil(Math.max(x[a], x[b], x[c])));
    const top = Math.max(0, Math.floor(Math.min(y[a], y[b], y[c])));
    const bottom = Math.min(height - 1, Math.ceil(Math.max(y[a], y[b], y[c])));
    const g = cellGeometry(mesh, cell);
    for (let j = top; j <= bottom; j++) {
      for (let i = left; i <= right; i++) {
        const l1 = g.l1x * (i - g.x) + g.l1y * (j - g.y);
        const l2 = g.l2x * (i - g.x) + g.l2y * (j - g.y);
        if (!isInside(l1, l2)) continue;
        cells[j * width + i] = cell;
        l1s[j * width + i] = l1;
        l2s[j * width + i] = l2;
      }
    }
  }
  return { width, height, cell: cells, l1: l1s, l2: l2s };
}
