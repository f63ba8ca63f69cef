// Uses the page of tests/data/known-fields.toml in headless Chromium. page_test.cpp runs this.
const assert = require("node:assert/strict");
const { execSync, spawn } = require("node:child_process");
const fs = require("node:fs");
const { pathToFileURL } = require("node:url");
const { chromium } = require("playwright-core");

const title = '<img src=x onerror=alert(1)></title></script> & "é"';

function probesAt(time) {
  const [header, ...rows] = fs.readFileSync("o/probes.csv", "utf8").trim().split("\n").map((line) => line.split(","));
  return rows
    .map((row) => Object.fromEntries(header.map((name, i) => [name, Number(row[i])])))
    .filter((row) => Math.abs(row.time - time) < 1e-9);
}

function valuesAt({ ux, uy, uz = 0, bx, by, bz = 0, p, vorticity, current }) {
  return {
    ux, by, p, vorticity, current,
    speed: Math.hypot(ux, uy, uz),
    B: Math.hypot(bx, by + 2, bz),
    z_minus: Math.hypot(ux - bx, uy - by, uz - bz),
  };
}

const shows = (page, selector, text) => page.locator(selector, { hasText: text }).first().waitFor();
const pixels = (page, selector = ".field") => page.locator(selector).evaluate((canvas) => canvas.toDataURL());
const settle = (page) => page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done, 50))));

async function changesPicture(page, action, selector) {
  const before = await pixels(page, selector);
  await action();
  await page.waitForFunction(([name, old]) => document.querySelector(name).toDataURL() !== old, [selector ?? ".field", before]);
}

/** `box` is the part of the domain that the picture shows. */
async function checkReadings(page, rows, [x0, y0, x1, y1], point, tolerance = 1e-3) {
  assert.ok(rows.length > 0);
  for (const row of rows) {
    for (const [name, wanted] of Object.entries(valuesAt(row))) {
      await page.selectOption(".view", name);
      await page.locator(".field").scrollIntoViewIfNeeded();
      const at = await page.locator(".field").boundingBox();
      await point(at.x + (at.width * (row.x - x0)) / (x1 - x0), at.y + (at.height * (y1 - row.y)) / (y1 - y0));
      await settle(page);
      await shows(page, ".reading", `${await page.locator(".view :checked").textContent()} = `);
      const text = await page.textContent(".reading");
      const read = Number(/= (\S+) at/.exec(text)[1].replace("−", "-"));
      assert.ok(Math.abs(read - wanted) < tolerance * (1 + Math.abs(wanted)), `${text}, and probes.csv has ${wanted}`);
    }
  }
}

async function readings(page) {
  await shows(page, ".clock", "t = 1");
  await checkReadings(page, probesAt(1), [0, 0, 2, 1], (x, y) => page.mouse.move(x, y), 5e-3);
}

async function viewer(page) {
  const hover = (x, y) => page.mouse.move(x, y);
  await shows(page, ".clock", "t = 1");
  assert.equal(await page.title(), title);
  assert.equal(await page.textContent("h1"), title);
  await checkReadings(page, probesAt(1), [0, 0, 2, 1], hover);

  await page.selectOption(".view", "ux");
  await settle(page);
  await changesPicture(page, () => page.click(".play"));
  for (const time of ["0.2", "0.6", "1", "0.2"]) await shows(page, ".clock", `t = ${time}`);
  await page.click(".play");
  await settle(page);
  const paused = await page.textContent(".clock");
  await page.waitForTimeout(1200);
  assert.equal(await page.textContent(".clock"), paused);

  await page.fill(".time", "2");
  await shows(page, ".clock", "t = 0.4");
  assert.deepEqual([await page.inputValue(".low"), await page.inputValue(".high")], ["0", "2"]);
  assert.equal(await page.textContent(".clipped"), "");
  await changesPicture(page, () => page.fill(".high", "1").then(() => page.press(".high", "Enter")));
  await shows(page, ".clipped", "to 1.4");
  await changesPicture(page, () => page.click(".fit-film"));
  await changesPicture(page, () => page.selectOption(".lines", "field-lines"));
  await changesPicture(page, () => page.check(".mesh"), ".edges");

  await changesPicture(page, () => page.click(".zoom-in"));
  await page.locator(".field").hover();
  const at = await page.locator(".field").boundingBox();
  await page.mouse.down();
  await page.mouse.move(at.x + at.width / 2, at.y, { steps: 3 });
  await page.mouse.up();
  await checkReadings(page, probesAt(0.4).slice(0, 1), [0.5, 0, 1.5, 0.5], hover);

  await page.click(".zoom-all");
  await page.mouse.move(0, 0);
  await page.selectOption(".view", "ux");
  await page.focus(".field");
  await page.keyboard.press("+");
  await changesPicture(page, async () => {
    for (let k = 0; k < 12; k++) await page.keyboard.press("ArrowUp");
  });
  await shows(page, ".reading", /= 0\.896\d* at \(1[.0]*, 0\.80*\)/); // 1.4 y²
}

async function phone(page) {
  await shows(page, ".clock", "t = 1");
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= 360));
  assert.equal(await page.textContent(".x-name"), "x − 1000000");
  const tapOnce = async (x, y) => {
    await page.touchscreen.tap(x, y);
    await page.waitForTimeout(500); // a second tap within this time would zoom
  };
  // A tap lands on a whole pixel, and the picture has under 300 of them.
  await checkReadings(page, probesAt(1), [1e6, 0, 1e6 + 1, 1], tapOnce, 1e-2);
}

async function follow(page, run) {
  await shows(page, ".outcomes", "running");
  await shows(page, ".clock", "t = ");
  await page.selectOption(".view", "p");
  const first = await page.textContent(".clock");
  await page.waitForFunction((old) => document.querySelector(".clock").textContent !== old, first);
  process.kill(Number(run));
  await shows(page, ".outcomes", "interrupted");
  assert.equal(await page.inputValue(".view"), "p");
  assert.ok(await page.evaluate(() => [...document.images].every((image) => image.naturalWidth > 0)));
}

async function reruns(page) {
  const run = (...flags) => spawn("elsa", ["run", "tiny.toml", "--out", "o", ...flags], { stdio: "ignore" });
  await shows(page, ".clock", "t = 1");
  const resumed = run("--resume", "--set", "time.end=1e6");
  await shows(page, ".outcomes", "running");
  resumed.kill("SIGKILL");
  await shows(page, ".outcomes", "silent");
  const endless = run("--overwrite", "--set", "title=Second", "--set", "time.end=1e6");
  await shows(page, "h1", "Second");
  assert.ok(page.url().includes("elsa-unfinished"));
  await new Promise((done) => endless.on("exit", done).kill());
  run("--overwrite", "--set", "title=Third", "--set", "time.end=0.5");
  await page.waitForURL(/o\/index\.html/);
  await shows(page, "h1", "Third");
  await shows(page, ".clock", "t = 0.5");
}

async function main(name, argument) {
  for (let tries = 0; tries < 300 && !fs.existsSync("o/elsa-pictures/news.js"); tries++) {
    await new Promise((done) => setTimeout(done, 100));
  }
  const browser = await chromium.launch({ executablePath: execSync("command -v chromium").toString().trim() });
  try {
    const page = await browser.newPage(
      name === "phone" ? { viewport: { width: 360, height: 740 }, hasTouch: true, deviceScaleFactor: 3 } : {});
    const complaints = [];
    page.on("console", (message) => complaints.push(message.text()));
    page.on("pageerror", (error) => complaints.push(error.message));
    page.on("dialog", (dialog) => complaints.push(dialog.message()));
    page.on("request", (request) => request.url().startsWith("file:") || complaints.push(request.url()));
    await page.goto(pathToFileURL("o/index.html").href);
    await { viewer, readings, phone, follow, reruns }[name](page, argument);
    assert.deepEqual(complaints.filter((text) => name !== "reruns" || !text.includes("FILE_NOT_FOUND")), []);
  } finally {
    await browser.close();
  }
}

main(...process.argv.slice(2));
