// The lab: a gallery, a case, and a run of it that the reader steers.
import { load } from "../pages/viewer/load.js";
import { part } from "../pages/viewer/stage.js";
import { parameterRow, showStops } from "./controls.js";
import { Display, element, make } from "./display.js";
import { base64Of, bytesOf, experimentIn, linkOf, Solver } from "./solver.js";
import { caseForLab, forLab } from "./wording.js";
/** @import {Answer, Experiment} from "./types.js" */

const solver = new Solver();
const display = new Display((choice) => {
  Object.assign(experiment, choice);
  keepInAddress();
});
const editor = part(document.body, "case", HTMLTextAreaElement);
const scheme = part(document.body, "scheme", HTMLSelectElement);
const lessLimit = part(document.body, "less-limit", HTMLInputElement);

/** @type {Experiment} */
let experiment = { text: "", settings: [] };
let isPlaying = false;
let canGo = false;
let stop = 0;
let textInUse = ""; // the editor may have moved on

/** The address is the link, so a reload loses nothing. */
async function keepInAddress() {
  history.replaceState(null, "", await linkOf(experiment));
}

/** @param {string} message */
function showError(message) {
  const isTooLarge = message.includes("memory");
  element("error").textContent = forLab(message) + (isTooLarge ? ". Save the case, and run it on your own machine with: elsa run case.toml" : "");
  element("status").textContent = "stopped: see the message above";
  (document.querySelector(".parameter :focus") ?? element("error")).scrollIntoView({ block: "nearest" });
  const line = Number(/^case\.toml:(\d+)/.exec(message)?.[1]);
  if (!line) return;
  const lines = editor.value.split("\n");
  const first = lines.slice(0, line - 1).join("\n").length + (line > 1 ? 1 : 0);
  editor.focus();
  editor.setSelectionRange(first, first + (lines[line - 1] ?? "").length);
  editor.scrollTop = (editor.scrollHeight * (line - 4)) / lines.length;
}

/** @param {boolean} plays */
function setPlaying(plays) {
  isPlaying = plays && canGo;
  element("go").textContent = isPlaying ? "Pause" : "Play";
  for (const name of ["go", "one-step"]) part(document.body, name, HTMLButtonElement).disabled = !canGo;
}

/** @param {Answer} answer */
function take(answer) {
  canGo = !answer.error && !answer.results;
  setPlaying(isPlaying);
  if (answer.error) return showError(answer.error);
  if (answer.results) element("files").replaceChildren();
  display.show(answer);
  showStops(answer, stop, visit);
}

/** One request at a time: a click that comes during a step waits for its answer. */
let queue = Promise.resolve();
/** @param {() => Promise<void>} action */
const inTurn = (action) => (queue = queue.then(action));

/** @param {number} seconds */
function go(seconds) {
  inTurn(async () => {
    if (!canGo || (seconds > 0 && !isPlaying)) return;
    take(await solver.ask({ command: "go", number: seconds }));
    if (isPlaying) go(0.15);
  });
}

/** @param {number} number */
function visit(number) {
  inTurn(async () => take(await solver.ask({ command: "visit", number: (stop = number), text: lessLimit.checked ? "less" : "" })));
}

/**
 * @param {string} key
 * @param {string} value none takes the setting back
 */
function set(key, value) {
  experiment.settings = experiment.settings.filter((setting) => !setting.startsWith(`${key}=`));
  if (value) experiment.settings.push(`${key}=${value}`);
  start(false);
}

/** A run that has ended has no next step, so it starts again. */
function lookInside() {
  setPlaying(false);
  inTurn(async () => (canGo ? takeStepApart("") : start(false, true)));
}

/** @param {string} preface */
async function takeStepApart(preface) {
  setPlaying(false);
  [stop, lessLimit.checked, element("preface").textContent] = [0, false, preface];
  take(await solver.ask({ command: "inside" }));
}

/**
 * @param {boolean} isNewText
 * @param {boolean} looksInside its first step, and waits there
 */
function start(isNewText, looksInside = false) {
  const inside = part(document.body, "inside", HTMLButtonElement);
  inside.disabled = !looksInside;
  solver.abandon();
  queue = Promise.resolve();
  [element("gallery").hidden, element("bench").hidden, canGo] = [true, false, false];
  element("error").textContent = "";
  element("status").textContent = "starting";
  element("bench").classList.add("outdated");
  for (const name of ["files", "outcomes", "results"]) element(name).replaceChildren();
  const { text, settings, mesh } = experiment;
  element("settings").textContent = settings.length > 0 ? `With ${settings.join(", ").replaceAll("!", "no ")}` : "";
  scheme.value = settings.find((setting) => setting.startsWith("time.scheme="))?.slice(12) ?? "";
  if (isNewText) editor.value = text;
  keepInAddress();
  inTurn(async () => {
    const files = { "case.toml": text, ...(mesh && { [mesh.name]: bytesOf(mesh.bytes) }) };
    /** @type {Answer} */
    const answer = await solver.ask({ command: "start", text: settings.join("\n"), files });
    canGo = !answer.error && !answer.results;
    setPlaying(true);
    if (answer.error) return showError(answer.error);
    const hasNewValues = isNewText || text !== textInUse;
    textInUse = text;
    if (hasNewValues) element("parameters").replaceChildren(...answer.parameters.map((parameter) => parameterRow(parameter, set)));
    for (const name of ["inside", "method"]) element(name).hidden = !answer.marches;
    showStops(answer, 0, visit);
    await display.begin(answer, experiment);
    element("bench").classList.remove("outdated");
    inside.disabled = false;
    if (looksInside && canGo) await takeStepApart("The run had ended, so this is the first step of a new one.");
    else go(0);
  });
}

/** @param {Experiment} chosen */
function open(chosen) {
  experiment = chosen;
  start(true);
}

/**
 * @param {string} name
 * @param {BlobPart} content
 */
function saving(name, content) {
  return make("a", { download: name, href: URL.createObjectURL(new Blob([content])) }, name);
}

/** The case as run has its settings worked in. One that could not run is saved as it stands. */
function offerFiles() {
  inTurn(async () => {
    const files = element("error").textContent ? {} : await solver.ask({ command: "files" });
    const { "case-as-run.toml": asRun, ...others } = files.error ? {} : files;
    const all = { "case.toml": editor.value === textInUse && asRun ? asRun : editor.value, ...others };
    element("files").replaceChildren(...Object.entries(all).map(([name, content]) => saving(name, content)));
  });
}

/**
 * A case takes the editor. A mesh takes the place of the case's mesh file, or gets a case to begin with.
 * @param {File[]} files
 */
async function takeFiles(files) {
  history.pushState(null, "", location.href); // so that Back returns to the text that is there now
  for (const file of files) {
    if (file.name.endsWith(".toml")) experiment = { text: await file.text(), settings: [], mesh: experiment.mesh };
  }
  const file = files.find(({ name }) => !name.endsWith(".toml"));
  if (file) {
    const mesh = { name: `${file.name.replace(/\.[^.]*$/, "").replace(/[^\w-]/g, "_")}.msh`, bytes: base64Of(new Uint8Array(await file.arrayBuffer())) };
    const text = /\bfile\s*=/.test(experiment.text) ? experiment.text : element("duct-case").textContent ?? "";
    experiment = { text, settings: [`mesh.file=${mesh.name}`], mesh };
  }
  start(true);
}

/** A text that has only gained lines is still the same experiment, and keeps its settings. */
function runText() {
  const lines = editor.value.split("\n");
  const hasOnlyGained = editor.value !== textInUse && textInUse.split("\n").every((line) => lines.includes(line));
  const ofMesh = experiment.mesh && /\bfile\s*=/.test(editor.value) ? [`mesh.file=${experiment.mesh.name}`] : [];
  open({ ...experiment, view: undefined, settings: hasOnlyGained && textInUse ? experiment.settings : ofMesh });
}

function listen() {
  element("go").onclick = () => {
    setPlaying(!isPlaying);
    go(0.15);
  };
  element("one-step").onclick = () => {
    setPlaying(false);
    go(0);
  };
  element("inside").onclick = lookInside;
  element("again").onclick = () => start(false);
  element("apply").onclick = runText;
  element("save").onclick = offerFiles;
  element("share").onclick = async () => {
    await keepInAddress();
    element("files").replaceChildren(make("input", { value: location.href, readOnly: true, ariaLabel: "The link" }));
    element("files").querySelector("input")?.select();
  };
  lessLimit.oninput = () => visit(stop);
  scheme.oninput = () => set("time.scheme", scheme.value);
  editor.oninput = () => {
    experiment.text = editor.value;
    element("files").replaceChildren();
    keepInAddress();
  };
  const picker = part(document.body, "picker", HTMLInputElement);
  picker.oninput = () => takeFiles([...(picker.files ?? [])]);
  document.ondragover = (event) => event.preventDefault();
  document.ondrop = (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    takeFiles([...event.dataTransfer.files]);
  };
}

async function followAddress() {
  solver.abandon();
  setPlaying(false);
  [element("gallery").hidden, element("bench").hidden] = [false, true];
  if (location.hash.length < 2) return;
  await experimentIn(location.hash).then(open, () => (element("error").textContent = "This link is damaged, or has been cut short."));
}

export async function openLab() {
  listen();
  onhashchange = followAddress;
  followAddress();
  /** @type {{name: string, title: string, text: string, view: string}[]} */
  const flows = await load("flows.js");
  for (const { name, title, text, view } of flows) {
    const href = await linkOf({ text: caseForLab(text), settings: [], view });
    element("flows").append(make("a", { href, id: name }, make("img", { src: `${name}.png`, alt: "" }), title));
  }
}
