// The values of a view.
import { byCell, quadratic } from "./basis.js";
/** @import {Frame, Mesh, Raster, View} from "./types.js" */

/**
 * The fields of which a view is made: itself, or the components of the vector whose size it is.
 * There are none if the frame has no values for it.
 * @param {View} view
 * @param {Mesh} mesh
 * @param {Frame} frame
 */
export function partsOf(view, mesh, frame) {
  if (view.array) return view.array in frame ? [byCell(mesh, frame[view.array])] : [];
  const [ofU, ofB, ofB0] = view.size ?? [];
  return ["x", "y", "z"].filter((axis) => `u${axis}` in frame).map((axis, i) => {
    const b = frame[`b${axis}`];
    const b0 = frame[`b0${axis}`] ?? [mesh.b0x, mesh.b0y][i]; // a frame has one that changes
    return byCell(mesh, frame[`u${axis}`].map((u, node) => ofU * u + ofB * b[node] + (b0 ? ofB0 * b0[node] : 0)));
  });
}

/**
 * @param {Float64Array[]} parts
 * @param {number} cell
 * @param {number} l1
 * @param {number} l2
 */
export function valueOf(parts, cell, l1, l2) {
  if (parts.length < 2) return parts.length === 1 ? quadratic(parts[0], cell, l1, l2) : NaN;
  let square = 0;
  for (let i = 0; i < parts.length; i++) {
    const component = quadratic(parts[i], cell, l1, l2);
    square += component * component;
  }
  return Math.sqrt(square);
}

/**
 * (value − low) / unit for each pixel, and NaN outside the mesh.
 * @param {Float64Array[]} parts
 * @param {Raster} raster
 * @param {number} low
 * @param {number} unit
 */
export function sample(parts, { cell, l1, l2 }, low, unit) {
  const values = new Float32Array(cell.length);
  const factor = 1 / unit;
  for (let p = 0; p < cell.length; p++) {
    values[p] = cell[p] < 0 ? NaN : (valueOf(parts, cell[p], l1[p], l2[p]) - low) * factor;
  }
  return values;
}
