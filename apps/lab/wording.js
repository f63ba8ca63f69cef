// Elsa's messages and comments speak to someone at a command line. These make them fit the lab.
import { numberText } from "../pages/viewer/ticks.js";

/**
 * As one would type it: 1e-06 becomes 1e-6.
 * @param {string} text
 */
export const typed = (text) => text.replace(/(?<![\w.])([\d.]+e)\+?(-?)0*(?=\d)/g, "$1$2");

/**
 * As one would print it: 2e-06 becomes 2×10⁻⁶. What is quoted or is to be typed stays.
 * @param {string} text
 */
export function printed(text) {
  return text.replace(/"[^"]*"|--set (?:'[^']*'|\S+)|(?<![\w.])(-?)([\d.]+|\([^()]* ± [^()]*\))e([+-]?\d+)\b/g, (whole, sign, factor, power) => {
    if (!factor) return whole;
    const ten = numberText(Number(`1e${power}`), 1);
    if (!ten.includes("×") && Number.isFinite(Number(factor))) return numberText(Number(whole), 15);
    return ten.includes("×") ? `${sign && "−"}${factor === "1" ? "" : `${factor}×`}${ten.slice(2)}` : whole;
  });
}

/**
 * What has a slider needs only its name. Anything else is a line for the case.
 * @param {string} setting as after --set
 */
function asEdit(setting) {
  const [, table, name, value] = /^(?:([^=]*)\.)?([^=]*)=?(.*)$/.exec(setting) ?? [];
  const line = `${name} = ${/^[a-z][a-z\d-]*$/.test(value) && !/^(true|false)$/.test(value) ? `"${value}"` : typed(value)}`;
  if (table === "parameters" || (table === "physics" && name.startsWith("nu"))) return line;
  return table ? `${line} in the case's [${table}]` : `${line} just above the first table of the case`;
}

/** @type {[RegExp, string][]} in this order */
const REPHRASINGS = [
  [/^--(un)?set: /, ""],
  [/`elsa example \w+` prints a whole case/, "Each flow in the gallery is a whole case"],
  [/`elsa picture DIR --mesh` shows/, "Tick “Mesh” to see"],
  [/For a picture of the mesh, type elsa mesh.*/, "Tick “Mesh” to see the cells"],
  [/, as --unset time does/, ""],
  [/add --unset steady --set time\.end=1/, "put [time] with end = 1 in place of the case's [steady]"],
  [/Go on with --resume/, "Run it for longer, with"],
  [/accuracy\.csv has/, "accuracy.csv, under “Save”, has"],
  [/ by\s+elsa sweep \S+ --vary \w+\.(\w+)=([^\s,]+),(\S+) --zero (\w+)/g, ": move $1 between $2 and $3, until the $4 is zero."],
  [/\s+elsa sweep \S+ --vary \w+\.(\w+)=([^\s,]+)(?:,\S+)?,([^\s,]+).*/g, " Try $1 from $2 to $3."],
  [/^(?:Try:)? *elsa \w+ .*\n?/gm, ""],
  [/(--set \S*[^\s,.]) (?=--set)/g, "$1 and "],
  [/\b(\w+) is within (\S+) of its largest size/g, "the error in $1 is about $2 of the largest |$1|"],
  [/\bT is within (\S+) of its range/g, "the error in T is about $1 of the range of T"],
  [/^after (\d+) passes,/, "after $1 passes, each finer than the last,"],
];

/** @param {string} text a message, or a case's opening comment */
export function forLab(text) {
  const rephrased = REPHRASINGS.reduce((sofar, [pattern, words]) => sofar.replace(pattern, words), text);
  return printed(rephrased).replace(/--set (?:'([^']*)'|(\S*[^\s,.:]))/g, (_, quoted, bare) => asEdit(quoted ?? bare));
}

/**
 * The text of a flow in the gallery. Its comment's later paragraphs are about the example as `elsa run` has it.
 * @param {string} text
 */
export function caseForLab(text) {
  const [comment] = /^(?:#.*\n)*/.exec(text) ?? [""];
  const words = forLab(comment.replace(/^# ?/gm, "")).split("\n\n")[0].trim();
  return `${words.replace(/^/gm, "# ")}\n${typed(text.slice(comment.length))}`;
}
