// The quadratic basis of fem/element.hpp. Here a field has six values of its own in each cell.

/**
 * Σ vᵢ φᵢ
 * @param {Float64Array} v
 * @param {number} cell
 * @param {number} l1
 * @param {number} l2
 */
export function quadratic(v, cell, l1, l2) {
  const l0 = 1 - l1 - l2;
  const k = 6 * cell;
  return (
    l0 * (v[k] * (2 * l0 - 1) + 4 * l1 * v[k + 3]) +
    l1 * (v[k + 1] * (2 * l1 - 1) + 4 * l2 * v[k + 4]) +
    l2 * (v[k + 2] * (2 * l2 - 1) + 4 * l0 * v[k + 5])
  );
}

/**
 * Its derivatives by λ₁ and by λ₂.
 * @param {Float64Array} v
 * @param {number} cell
 * @param {number} l1
 * @param {number} l2
 */
export function slopes(v, cell, l1, l2) {
  const l0 = 1 - l1 - l2;
  const k = 6 * cell;
  const byL0 = v[k] * (4 * l0 - 1) + 4 * (l1 * v[k + 3] + l2 * v[k + 5]);
  return {
    by1: v[k + 1] * (4 * l1 - 1) + 4 * (l0 * v[k + 3] + l2 * v[k + 4]) - byL0,
    by2: v[k + 2] * (4 * l2 - 1) + 4 * (l1 * v[k + 4] + l0 * v[k + 5]) - byL0,
  };
}

/**
 * @param {{nodes: Float64Array}} mesh
 * @param {Float64Array} nodal
 */
export function byCell({ nodes }, nodal) {
  const field = new Float64Array(nodes.length);
  for (let k = 0; k < nodes.length; k++) field[k] = nodal[nodes[k]];
  return field;
}
