// From values to the pixels of a canvas.
import { byCell } from "./basis.js";
import { sample } from "./fields.js";
import { controlPoint } from "./geometry.js";
/** @import {Film, Mesh, Raster} from "./types.js" */

const shadeCount = 512;
const contourCount = 20;

/**
 * Red, green and blue, for each shade from the low end of a range to its high end. If the range
 * holds zero and values under it, zero is white.
 * @param {Film} film
 * @param {number[]} range
 */
export function shadesFor(film, [low, high]) {
  const isSigned = low < 0 && high >= 0;
  const map = isSigned ? film.signedColours : film.unsignedColours;
  const shades = new Uint8Array(3 * shadeCount);
  for (let i = 0; i < shadeCount; i++) {
    const share = i / (shadeCount - 1);
    const signedShare = 0.5 + (0.5 * (low + share * (high - low))) / Math.max(-low, high);
    const place = Math.max(0, isSigned ? signedShare : share) * (map.length - 1);
    const below = Math.min(Math.floor(place), map.length - 2);
    [16, 8, 0].forEach((shift, channel) => {
      const from = (map[below] >> shift) & 255;
      shades[3 * i + channel] = from + (place - below) * (((map[below + 1] >> shift) & 255) - from);
    });
  }
  return shades;
}

/**
 * Leaves a pixel as it is where there is no value.
 * @param {ImageData} image
 * @param {Float32Array} shares 0 at the low end of the range, and 1 at the high end
 * @param {Uint8Array} shades
 */
export function paintColours({ data }, shares, shades) {
  for (let p = 0; p < shares.length; p++) {
    const share = shares[p];
    if (Number.isNaN(share)) continue;
    const shade = 3 * ((Math.min(1, Math.max(0, share)) * (shadeCount - 1) + 0.5) | 0);
    data[4 * p] = shades[shade];
    data[4 * p + 1] = shades[shade + 1];
    data[4 * p + 2] = shades[shade + 2];
    data[4 * p + 3] = 255;
  }
}

/**
 * A pixel is on a contour if its distance from it, |ψ − level| / |∇ψ|, is under half the width.
 * @param {ImageData} image
 * @param {Raster} raster
 * @param {Mesh} mesh
 * @param {Float64Array} psi
 * @param {number} lineWidth
 */
export function paintContours({ data, width }, raster, mesh, psi, lineWidth) {
  const low = psi.reduce((a, b) => Math.min(a, b));
  const gap = (psi.reduce((a, b) => Math.max(a, b)) - low) / contourCount;
  const levels = sample([byCell(mesh, psi)], raster, low, gap);
  const reach = lineWidth / 2 + 0.5;
  for (let p = 0; p < levels.length - width; p++) {
    const level = levels[p];
    const dx = levels[p + 1] - level, dy = levels[p + width] - level;
    const away = level - Math.floor(level) - 0.5;
    const slopeSquared = dx * dx + dy * dy;
    if (!(away * away < reach * reach * slopeSquared) || (p + 1) % width === 0) continue;
    const grey = data[4 * p + 1] > 150 ? 30 : 255; // green stands for lightness
    const cover = 0.7 * Math.min(1, reach - Math.abs(away) / Math.sqrt(slopeSquared));
    for (let k = 4 * p; k < 4 * p + 3; k++) data[k] += cover * (grey - data[k]);
  }
}

/**
 * The boundary, and all the edges if asked. Where cells are under a pixel, edges would hide all.
 * @param {CanvasRenderingContext2D} context
 * @param {Mesh} mesh in pixels
 * @param {boolean} hasEdges
 * @param {number} width of a line
 */
export function paintMesh(context, { x, y, nodes, boundary }, hasEdges, width) {
  const { width: right, height: bottom } = context.canvas;
  /** @type {(a: number, middle: number, b: number) => void} */
  const edge = (a, middle, b) => {
    const cx = controlPoint(x[a], x[middle], x[b]), cy = controlPoint(y[a], y[middle], y[b]);
    const isAway =
      Math.max(x[a], cx, x[b]) < -1 || Math.min(x[a], cx, x[b]) > right ||
      Math.max(y[a], cy, y[b]) < -1 || Math.min(y[a], cy, y[b]) > bottom;
    if (isAway) return;
    context.beginPath();
    context.moveTo(x[a] + 0.5, y[a] + 0.5);
    context.quadraticCurveTo(cx + 0.5, cy + 0.5, x[b] + 0.5, y[b] + 0.5);
    context.stroke();
  };
  // A dark line on a light one shows on any colour.
  for (const pen of [{ strokeStyle: "#ffffff88", lineWidth: 1.4 * width }, { strokeStyle: "#1c2430", lineWidth: 0.4 * width }]) {
    Object.assign(context, pen);
    for (let k = 0; hasEdges && k < nodes.length; k += 6) {
      for (let i = 0; i < 3; i++) {
        const a = nodes[k + i], b = nodes[k + ((i + 1) % 3)];
        if (a < b && Math.hypot(x[a] - x[b], y[a] - y[b]) > 4 * pen.lineWidth) edge(a, nodes[k + 3 + i], b);
      }
    }
  }
  context.lineWidth = 1.2 * width;
  for (let k = 0; k < boundary.length; k += 3) edge(boundary[k], boundary[k + 1], boundary[k + 2]);
}
