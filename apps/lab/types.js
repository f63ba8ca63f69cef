// What the page and its worker tell each other.

/**
 * All that a link holds. `settings` are as after --set, and a "!" before a key takes it out.
 * `view` is the field that it opens on, and `plots` are the columns of its two plots.
 * @typedef {{text: string, settings: string[], mesh?: {name: string, bytes: string}, view?: string, plots?: string[]}} Experiment
 */

/**
 * An answer of apps/lab/lab.cpp. Each list of texts is a pair, such as a key and its value.
 * @typedef {object} Answer
 * @property {string} [error] if it is there, nothing else is
 * @property {string} title
 * @property {string} comment
 * @property {string[][]} parameters
 * @property {string[]} followed the case's own columns, and then the words in the formulas of [[expect]] and output.derived
 * @property {boolean} marches
 * @property {number} pass
 * @property {number} time
 * @property {number} end
 * @property {number} triangles
 * @property {string[][]} doubts
 * @property {string[][]} lines their names and their CSV
 * @property {string} rows the new ones of history.csv, under its header
 * @property {Record<string, any>} files for the viewer
 * @property {string[][]} [verdicts] this and the next come when the run has finished
 * @property {string[][]} [results]
 * @property {[string, number][]} [stops] within a step: each one's name, and its change or −1
 * @property {string} [method] how that step was taken
 */

/** @typedef {Record<string, number[]>} Columns */

export {};
