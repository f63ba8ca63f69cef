// Uses build/lab in headless Chromium, and holds each of its flows against the native run.
// `make lab` ends with this, and `make bench` prints its table.
const assert = require("node:assert/strict");
const { execSync } = require("node:child_process");
const fs = require("node:fs");
const { pathToFileURL } = require("node:url");
const { chromium } = require("playwright-core");

const build = process.argv[2];
const home = pathToFileURL(`${build}/lab/index.html`).href;
const shows = (page, selector, text) =>
  page.waitForFunction(([name, part]) => document.querySelector(name)?.innerText.includes(part), [selector, text]);
const picture = (page) => page.locator(".field").evaluate((canvas) => canvas.toDataURL());
const plotted = (page) => page.locator(".quantity").evaluateAll((choices) => choices.map((choice) => choice.value));
const commandLine = /--[a-z]|elsa [a-z]|\de[+-]\d\d/;

function lastRow(csv) {
  const lines = csv.trim().split("\n").map((line) => line.split(","));
  return Object.fromEntries(lines[0].map((name, k) => [name, Number(lines.at(-1)[k])]));
}

async function saved(page, name) {
  await page.locator(".files").evaluate((list) => list.replaceChildren());
  await page.click(".save");
  return page.locator(".files a", { hasText: name }).first().evaluate(async (link) => (await fetch(link.href)).text());
}

async function choose(page, name) {
  await page.goto(`${home}#`);
  await page.locator(".status").evaluate((status) => status.replaceChildren());
  await page.click(`#${name}`);
}

async function runText(page, text) {
  await page.fill(".case", text);
  await page.click(".apply");
}

/** Each step may leave 10⁻⁶, and a mesh that Elsa chooses may differ by a cell where errors tie. */
async function flows(page) {
  const rows = ["| flow | first answer | in the browser | native, one thread | ratio | steps a second |", "|--:|--:|--:|--:|--:|--:|"];
  for (const name of await page.locator(".flows a").evaluateAll((links) => links.map((link) => link.id))) {
    await choose(page, name);
    const began = performance.now();
    await shows(page, ".status", "triangles");
    const first = (performance.now() - began) / 1000;
    await shows(page, ".status", "finished");
    const seconds = (performance.now() - began) / 1000;
    const ours = lastRow(await saved(page, "history.csv"));
    const run = `${build}/wasm/runs/${name}`;
    const native = lastRow(fs.readFileSync(`${run}/history.csv`, "utf8"));
    const allowed = ours.triangles === native.triangles ? 1e-6 * Math.max(1, native.step) : 1e-3;
    for (const column of ["time", "kinetic", "magnetic_induced", "flow_rate", "frequency"].filter((key) => key in native)) {
      const size = Math.abs(native[column]) + 1e-6 * (native.kinetic + native.magnetic_induced) + 1e-15;
      assert.ok(Math.abs(ours[column] - native[column]) <= allowed * size, `${name}: ${column} is ${ours[column]}, and natively ${native[column]}`);
    }
    assert.equal(await page.locator(".outcomes b", { hasText: "missed" }).count(), 0, `${name} misses what it expects`);
    assert.doesNotMatch(await page.innerText(".bench"), commandLine, name);
    assert.doesNotMatch(await page.inputValue(".case"), /--[a-z]|elsa [a-z]/, name);
    const theirs = Number(fs.readFileSync(`${run}/seconds`, "utf8"));
    const pace = ours.time > 0 ? (ours.step / seconds).toFixed(0) : "";
    rows.push(`| ${name} | ${first.toFixed(1)} s | ${seconds.toFixed(1)} s | ${theirs.toFixed(1)} s | ${(seconds / theirs).toFixed(1)} | ${pace} |`);
  }
  const bytes = fs.readdirSync(`${build}/lab`).reduce((sum, file) => sum + fs.statSync(`${build}/lab/${file}`).size, 0);
  assert.ok(bytes < 3e6, `the lab has ${bytes} bytes`);
  const table = `${rows.join("\n")}\n\nEach agrees with the native run. The whole lab has ${(bytes / 1e6).toFixed(1)} MB.\n`;
  fs.writeFileSync(`${build}/wasm/lab.md`, table);
  console.log(table);
}

const decay = `title = "<img src=x onerror=alert(1)>"
parameters.A = 1
mesh = {rectangle = [0, 0, 1, "2*pi"], cells = [2, 12], periodic = ["x", "y"]}
physics = {nu = 0.5, nu_m = 0.5}
initial.u = ["A*sin(y)", 0]
time = {end = 1, step = 0.05}
`;

async function kineticIs(page, amplitude) {
  await shows(page, ".status", "finished");
  const { kinetic } = lastRow(await saved(page, "history.csv"));
  assert.ok(Math.abs(kinetic / ((amplitude ** 2 * Math.PI) / 2 / Math.E) - 1) < 2e-3, `the energy is ${kinetic}`);
}

async function editing(page) {
  await choose(page, "alfven");
  await runText(page, decay.replace("nu_m", "num"));
  await shows(page, ".error", "case.toml:4: physics.num");
  assert.match(await page.locator(".case").evaluate((area) => area.value.slice(area.selectionStart, area.selectionEnd)), /^physics.*\}$/);
  await runText(page, decay.replace("[2, 12]", "[900, 900]"));
  await shows(page, ".error", "elsa run case.toml");
  await runText(page, decay);
  await kineticIs(page, 1);
  assert.equal(await page.textContent(".title"), "<img src=x onerror=alert(1)>");

  await page.getByLabel("A, by a slider").fill("0.3");
  await kineticIs(page, 2);
  assert.match(await saved(page, "case.toml"), /A = .?2/);
  await page.click(".share");
  const link = await page.locator(".files input").inputValue();
  await page.goto("about:blank");
  await page.goto(link);
  await kineticIs(page, 2);

  await page.fill(".case", `${decay}# my note`);
  await page.waitForFunction((old) => location.href !== old, link);
  assert.match(await saved(page, "case.toml"), /# my note$/);
  await page.reload();
  await shows(page, ".status", "finished");
  assert.match(await page.inputValue(".case"), /# my note$/);

  await runText(page, `${decay}# my note\noutput.every = 0.5`);
  await shows(page, ".settings", "parameters.A=2");
  await kineticIs(page, 2);

  await page.fill(".case", decay.replace("nu = 0.5", "nu = 0.25"));
  await page.click(".again");
  await page.waitForFunction(() => document.querySelector('[name="physics.nu"]').value === "0.25");
  await page.fill(".case", decay.replace("nu = 0.5", "nu = 0"));
  await page.click(".again");
  await page.waitForFunction(() => document.querySelector('[aria-label="nu, by a slider"]').min === "0");
  await page.fill(".case", decay);
  await page.click(".again");
  await kineticIs(page, 2);

  await page.setInputFiles(".picker", "tests/data/formats/partitioned.msh");
  await shows(page, ".title", "A duct of your own");
  await shows(page, ".results", "Flow rate");
  await page.goBack();
  await kineticIs(page, 2);

  await runText(page, `${decay.replace(/initial.*\n.*\n/, "").replace(', periodic = ["x", "y"]', "").replace("nu = 0.5", "nu = 5")}modes.count = 3`);
  await shows(page, ".outcomes", "None grows");
  await shows(page, ".clock", "mode 1");
  await shows(page, ".status", "mode 1 has the growth −");
  assert.deepEqual(await page.locator(".time").evaluate(({ value, max }) => [value, max]), ["0", "2"]);
  assert.equal(await page.inputValue(".view"), "b");
  assert.equal(await page.locator(".files a").count(), 0);
}

async function wording(page) {
  await choose(page, "heated-cavity");
  await shows(page, ".comment", "Try Ra from 1000 to 10⁶.");
  await shows(page, ".outcomes", "add accuracy = 0.01 just above the first table of the case");
  await runText(page, "title = 'Empty'");
  await shows(page, ".error", "Each flow in the gallery is a whole case");
  await runText(page, `${decay}steady = {}`);
  await shows(page, ".error", "Remove one");
  assert.doesNotMatch(await page.innerText(".error"), commandLine);
  await runText(page, `# Try --set parameters.A=2e-06 --set time.scheme=bdf2.\naccuracy = 0.01\noutput.probes = [[0.5, 1]]\n${decay}`);
  await shows(page, ".comment", `Try A = 2e-6 and scheme = "bdf2" in the case's [time].`);
  await shows(page, ".outcomes", "the error in u is about");
  assert.match(await page.innerText(".results"), /Kinetic energy, ½‖u‖²\s.* ± [^]*Velocity, u₁ at probe 1/);
}

/** A case opens on what it follows, and a link on what its sender saw. */
async function opening(page) {
  await runText(page, `${decay.replace("nu_m = 0.5", "nu_m = 0.5, b0 = [0, 1]")}output.derived.gain = "magnetic/pi"`);
  await shows(page, ".results", "gain");
  assert.deepEqual([await page.inputValue(".view"), ...(await plotted(page))], ["B", "energy", "gain"]);
  await page.selectOption(".view", "vorticity");
  await page.locator(".quantity").first().selectOption("kinetic");
  await page.click(".share");
  const link = await page.locator(".files input").inputValue();
  await page.goto("about:blank");
  await page.goto(link);
  await shows(page, ".status", "finished");
  assert.deepEqual([await page.inputValue(".view"), ...(await plotted(page))], ["vorticity", "kinetic", "gain"]);

  await page.click(".inside");
  await shows(page, ".tour", "The run had ended");
  await shows(page, ".status", "t = 0.05 of 1");
  await page.click(".inside");
  await shows(page, ".status", "t = 0.1 of 1");
  assert.equal(await page.textContent(".preface"), "");
}

async function stepping(page) {
  await choose(page, "orszag-tang");
  await shows(page, ".status", "t = 0.");
  await page.selectOption(".scheme", "pim");
  await shows(page, ".status", "t = 0.");
  await page.click(".inside");
  await shows(page, ".clock", "The guess");
  await shows(page, ".how", "by sweeps (5)");
  const stops = await page.locator(".stops button").allTextContents();
  assert.match(stops[1], /Iterate 1.*changed by/);
  assert.match(stops.at(-1), /The end/);
  const guess = await picture(page);
  await page.locator(".stops button").nth(1).press("Enter");
  await page.check(".less-limit");
  await shows(page, ".clock", "Iterate 1");
  await page.waitForFunction((old) => document.querySelector(".field").toDataURL() !== old, guess);
  const before = await page.textContent(".status");
  await page.click(".one-step");
  await page.waitForFunction((old) => document.querySelector(".status").textContent !== old, before);

  await page.selectOption(".scheme", "bdf2");
  await shows(page, ".status", "t = 0.");
  await page.click(".inside");
  await shows(page, ".how", "solves once");

  await page.setViewportSize({ width: 360, height: 740 });
  await page.fill("[name='physics.nu']", "thick");
  await page.keyboard.press("Enter");
  await shows(page, ".error", "physics.nu");
  const [message, field] = await Promise.all([".error", "[name='physics.nu']"].map((name) => page.locator(name).boundingBox()));
  assert.ok(message.y >= 0 && message.y + message.height <= field.y, "the message hides the field that it is about");
  await page.fill("[name='physics.nu']", "0.05");
  await page.keyboard.press("Enter");
  await page.click(".inside");
  await shows(page, ".clock", "The guess");
  for (const address of [page.url(), `${home}#`]) {
    await page.goto(address);
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= 360));
  }
}

async function main() {
  const browser = await chromium.launch({ executablePath: execSync("command -v chromium").toString().trim() });
  try {
    const page = await browser.newPage();
    const complaints = [];
    page.on("console", (message) => complaints.push(message.text()));
    page.on("pageerror", (error) => complaints.push(error.message));
    page.on("dialog", (dialog) => complaints.push(dialog.message()));
    page.on("request", (request) => /^(file|blob|data):/.test(request.url()) || complaints.push(request.url()));
    await page.goto(home);
    await page.locator("#dynamo").waitFor();
    for (const check of [flows, editing, wording, opening, stepping]) await check(page);
    assert.deepEqual(complaints, []);
  } finally {
    await browser.close();
  }
}

main();
