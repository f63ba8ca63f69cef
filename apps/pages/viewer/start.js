// Starts the viewers of a page, and follows a run that is still going.
import { fresh, load } from "./load.js";
import { part } from "./stage.js";
import { Viewer } from "./viewer.js";

/** @type {Viewer[]} */
const viewers = [];

/** A gallery has many, so each waits until it is nearly in sight. */
function openViewers() {
  const observer = new IntersectionObserver((entries) => {
    for (const { target, isIntersecting } of entries) {
      if (!isIntersecting || !(target instanceof HTMLElement)) continue;
      observer.unobserve(target);
      Viewer.open(target).then(
        (viewer) => viewers.push(viewer),
        (error) => (part(target, "reading", HTMLElement).textContent = error.message),
      );
    }
  }, { rootMargin: "2000px" });
  for (const root of document.querySelectorAll(".viewer")) observer.observe(root);
}

/**
 * The new plots are loaded first, so that nothing flickers.
 * @param {Element} section
 * @param {string} html
 */
async function renewSection(section, html) {
  const template = document.createElement("template");
  template.innerHTML = html;
  for (const image of template.content.querySelectorAll("img")) {
    image.src = fresh(image.getAttribute("src") ?? "");
  }
  const content = document.importNode(template.content, true);
  await Promise.allSettled([...content.querySelectorAll("img")].map((image) => image.decode()));
  section.replaceChildren(content);
}

/**
 * @param {string} url
 * @param {string | undefined} stamp of the news that the page has
 */
async function follow(url, stamp) {
  for (let isRunning = true; isRunning; ) {
    await new Promise((done) => setTimeout(done, 1000));
    /** @type {{stamp: string, isRunning: boolean, parts: string[]} | null} */
    const news = await load(url).catch(() => null);
    if (!news || news.stamp === stamp) continue;
    ({ stamp, isRunning } = news);
    const sections = [...document.querySelectorAll("main > section")];
    await Promise.allSettled([
      ...sections.map((section, i) => renewSection(section, news.parts[i] ?? "")),
      ...viewers.map((viewer) => viewer.renew()),
    ]);
  }
}

export function start() {
  openViewers();
  const { news, stamp } = document.querySelector("main")?.dataset ?? {};
  if (news) follow(news, stamp);
}
