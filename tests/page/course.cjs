// Reads build/course in headless Chromium, as a student on a phone and a lecturer would.
const assert = require("node:assert/strict");
const { execSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { fileURLToPath, pathToFileURL } = require("node:url");
const { chromium } = require("playwright-core");

const site = path.resolve(process.argv[2], "course");
const filesIn = (folder) =>
  fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => (entry.isDirectory() ? filesIn(`${folder}/${entry.name}`) : [`${folder}/${entry.name}`]));
const files = filesIn(site);
const lab = `${site}/lab/index.html`;
const texts = new Map(files.filter((file) => file.endsWith(".html") && file !== lab).map((file) => [file, fs.readFileSync(file, "utf8")]));
const open = (page, file) => page.goto(pathToFileURL(path.resolve(site, file)).href);
const faults = [];

function size() {
  const megabytes = files.reduce((sum, file) => sum + fs.lstatSync(file).size, 0) / 1e6;
  assert.ok(megabytes < 50, `the site has ${megabytes} MB`);
  console.log(`${texts.size} pages, ${megabytes.toFixed(1)} MB`);
}

function links() {
  for (const [file, text] of texts) {
    for (const [, address] of text.matchAll(/<(?:a|img|link|script|form)\b[^<>]*? (?:href|src|action)="([^"]*)"/g)) {
      const url = new URL(address, pathToFileURL(file));
      if (url.protocol !== "file:") continue;
      const [target, anchor] = [fileURLToPath(url), decodeURIComponent(url.hash.slice(1))];
      const hasAnchor = !anchor || target === lab || texts.get(target)?.includes(` id="${anchor}"`);
      if (!files.includes(target) || !hasAnchor) faults.push(`${file}: the link ${address} is dead`);
    }
  }
}

async function phone(page) {
  await page.setViewportSize({ width: 360, height: 740 });
  const sizes = [];
  for (const [file, text] of texts) {
    if (file.endsWith(".slides.html") || !text.includes("<math")) continue;
    await open(page, file);
    const formulas = await page.evaluate(async () => {
      await document.fonts.ready;
      return [...document.querySelectorAll("math[display=block]")].filter((math) => math.checkVisibility()).map((math) => {
        const box = math.closest(".formula") ?? math;
        const isCut = box.scrollWidth > box.clientWidth || math.getBoundingClientRect().right > 360;
        return { isCut, tex: math.querySelector("annotation").textContent, pixels: parseFloat(getComputedStyle(math).fontSize) };
      });
    });
    faults.push(...formulas.filter(({ isCut }) => isCut).map(({ tex }) => `${file}: ${tex} is cut off`));
    sizes.push(...formulas.map(({ pixels }) => pixels));
    if (await page.evaluate(() => document.documentElement.scrollWidth > 360)) faults.push(`${file} is wider than a phone`);
  }
  assert.ok(sizes.length > 100);
  console.log(`the smallest formula on a phone has ${Math.min(...sizes).toFixed(1)} px`);
}

async function references(page) {
  await open(page, "notes/lessons/9-alfven.md.html");
  assert.equal(await page.locator("a a, math a, pre a[href*=equation]").count(), 0);
  await page.getByRole("link", { name: "(1)", exact: true }).first().click();
  await page.waitForURL(/7-mhd.md.html#equation-1$/);
  assert.equal(await page.locator("#equation-1 .clause").count(), 5, "four equations and a number wrap apart");
  await page.getByRole("link", { name: /^lesson 8$/i }).first().click();
  await page.waitForURL(/8-frozen/);
  await page.locator(".viewer").first().scrollIntoViewIfNeeded();
  await page.locator(".clock", { hasText: "t = " }).first().waitFor();
}

async function inlineFormulas(page) {
  await open(page, "notes/lessons/8-frozen.md.html");
  const formulas = await page.locator(".inline").allTextContents();
  for (const whole of ["div B = 0,", "u = (ay, 0),", "∂B/∂t = curl(u × B − νₘ curl B).", "δ²/νₘ."]) assert.ok(formulas.includes(whole), whole);
  assert.equal(await page.locator("code .inline, math .inline").count(), 0);
}

async function search(page) {
  await open(page, "notes/lessons/5-stokes.md.html");
  await page.fill("[name=q]", "joule DAMPING");
  await page.keyboard.press("Enter");
  await page.locator("#found a[href*='7-mhd.md.html#']").first().waitFor();
  await page.fill("[name=q]", "<b>zzz");
  assert.equal(await page.textContent("#count"), "Sections with “<b>zzz”: none.");
}

async function slides(page) {
  await page.setViewportSize({ width: 1280, height: 720 });
  const shown = () => page.textContent(".shown footer");
  let count = 0;
  for (const lesson of fs.readdirSync(`${site}/notes/lessons`).filter((name) => /^\d.*\.md\.html$/.test(name))) {
    await open(page, `notes/lessons/${lesson}`);
    const paragraphs = await page.locator("main > p:not(.origin, :has(> a:only-child)), main > ul > li").allTextContents();
    await open(page, `notes/lessons/${lesson.replace(".md", ".slides")}`);
    await shown();
    const all = (await page.locator(".content").allTextContents()).join("");
    faults.push(...paragraphs.filter((text) => !all.includes(text.trim())).map((text) => `${lesson}: the slides lack ${text}`));
    const bare = await page.locator(".figure:not(:has(.words p)) figcaption").allTextContents();
    faults.push(...bare.map((caption) => `${lesson}: “${caption}” has no words on its slide`));
    const fit = await page.locator(".room").evaluateAll((rooms) => rooms.map((room) => room.scrollHeight <= room.clientHeight && room.scrollWidth <= room.clientWidth));
    fit.forEach((fits, k) => fits || faults.push(`${lesson}: slide ${k + 1} overflows`));
    count += fit.length;
  }
  console.log(`${count} slides`);
  await page.keyboard.press("ArrowRight");
  assert.match(await shown(), / 2$/);
  await page.dispatchEvent("body", "pointerdown", { pointerType: "touch", clientX: 300 });
  await page.dispatchEvent("body", "pointerup", { pointerType: "touch", clientX: 100 });
  assert.match(await shown(), / 3$/);
  await page.click("#back");
  await page.reload();
  assert.match(await shown(), / 2$/);
}

/** Hunt's flow is steady only if the link's --unset and --set both arrive. */
async function labLink(page) {
  await open(page, "notes/lessons/10-hartmann.md.html");
  if (!files.includes(lab)) return assert.equal(await page.locator("a.lab").count(), 0);
  await page.click("a.lab:has-text('“duct”')");
  await page.locator("#settings, .settings").filter({ hasText: "no time" }).waitFor();
  await page.locator(".status", { hasText: "triangles" }).waitFor();
  assert.equal(await page.textContent(".error"), "");
}

async function exerciseLinks(page) {
  if (!files.includes(lab)) return;
  for (const lesson of fs.readdirSync(`${site}/notes/lessons`).filter((name) => /^([7-9]|1[0-3])-.*\.md\.html$/.test(name))) {
    await open(page, `notes/lessons/${lesson}`);
    const without = page.locator("li", { hasText: /elsa run|Complete/, hasNot: page.locator("a[href*='lab/index.html#']") });
    faults.push(...(await without.allTextContents()).map((text) => `${lesson}: ${text} has no link into the lab`));
  }
}

async function main() {
  const browser = await chromium.launch({ executablePath: execSync("command -v chromium").toString().trim() });
  try {
    const page = await browser.newPage();
    page.on("pageerror", (error) => faults.push(`${page.url()}: ${error.message}`));
    page.on("request", (request) => /^(file|blob|data):/.test(request.url()) || faults.push(`${request.url()} needs the network`));
    for (const check of [size, links, phone, references, inlineFormulas, search, slides, labLink, exerciseLinks]) await check(page);
    assert.equal(faults.length, 0, faults.join("\n"));
  } finally {
    await browser.close();
  }
}

main();
