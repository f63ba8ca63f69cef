// The values of a view. Here a field has six values of its own in each cell, so it may jump.
import { cellGeometry } from "./geometry.js";
/** @import {Frame, Mesh, Raster, View} from "./types.js" */

/**
 * Σ vᵢ φᵢ, with the basis of fem/element.hpp.
 * @param {Float64Array} v
 * @param {number} cell
 * @param {number} l1
 * @param {number} l2
 */
function quadratic(v, cell, l1, l2) {
  const l0 = 1 - l1 - l2;
  const k = 6 * cell;
  return (
    l0 * (v[k] * (2 * l0 - 1) + 4 * l1 * v[k + 3]) +
    l1 * (v[k + 1] * (2 * l1 - 1) + 4 * l2 * v[k + 4]) +
    l2 * (v[k + 2] * (2 * l2 - 1) + 4 * l0 * v[k + 5])
  );
}

/**
 * @param {Mesh} mesh
 * @param {Float64Array} nodal
 */
export function byCell({ nodes }, nodal) {
  const field = new Float64Array(nodes.length);
  for (let k = 0; k < nodes.length; k++) field[k] = nodal[nodes[k]];
  return field;
}

/**
 * ∂ₓa₂ − ∂ᵧa₁. It is linear in a cell, and so is known from the corners.
 * @param {Mesh} mesh
 * @param {Float64Array} a1
 * @param {Float64Array} a2
 */
function curl(mesh, a1, a2) {
  const field = new Float64Array(a1.length);
  for (let k = 0; k < field.length; k += 6) {
    const g = cellGeometry(mesh, k / 6);
    const dx = [-g.l1x - g.l2x, g.l1x, g.l2x];
    const dy = [-g.l1y - g.l2y, g.l1y, g.l2y];
    for (let i = 0; i < 3; i++) {
      // At corner i the gradient is 3vᵢ∇λᵢ + Σⱼ (4vᵢⱼ − vⱼ)∇λⱼ, with vᵢⱼ in the middle of the edge.
      field[k + i] = 3 * (a2[k + i] * dx[i] - a1[k + i] * dy[i]);
      for (let turn = 1; turn < 3; turn++) {
        const j = (i + turn) % 3;
        const middle = k + 3 + (turn === 1 ? i : j);
        field[k + i] += (4 * a2[middle] - a2[k + j]) * dx[j] - (4 * a1[middle] - a1[k + j]) * dy[j];
      }
    }
    for (let i = 0; i < 3; i++) field[k + 3 + i] = (field[k + i] + field[k + ((i + 1) % 3)]) / 2;
  }
  return field;
}

/**
 * The fields of which a view is made: itself, or the components of the vector whose size it is.
 * There are none if the frame has no values for it.
 * @param {View} view
 * @param {Mesh} mesh
 * @param {Frame} frame
 * @param {number[]} b0
 */
export function partsOf(view, mesh, frame, b0) {
  if (view.array) return view.array in frame ? [byCell(mesh, frame[view.array])] : [];
  if (view.curl) {
    return [curl(mesh, byCell(mesh, frame[`${view.curl}x`]), byCell(mesh, frame[`${view.curl}y`]))];
  }
  const [ofU, ofB, ofB0] = view.size ?? [];
  return ["x", "y", "z"].filter((axis) => `u${axis}` in frame).map((axis, i) => {
    const b = frame[`b${axis}`];
    const uniform = ofB0 * (b0[i] ?? 0);
    return byCell(mesh, frame[`u${axis}`].map((u, node) => ofU * u + ofB * b[node] + uniform));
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
