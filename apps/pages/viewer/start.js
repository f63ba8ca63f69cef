// Starts the viewers of a page, and follows the runs that write it.
import { fresh, load } from "./load.js";
import { part } from "./stage.js";
import { Viewer } from "./viewer.js";
/** @import {News} from "./types.js" */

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
 * A page says "running" for as long as news come.
 * @param {number} stamp
 */
function showSilence(stamp) {
  const word = [...document.querySelectorAll(".outcomes b")].find((b) => b.textContent?.trim() === "running");
  const aside = word?.parentElement?.querySelector("small");
  if (!word || !aside) return;
  Object.assign(word, { textContent: "silent", className: "bad" });
  aside.textContent = `No news since ${new Date(stamp).toLocaleString()}. If it was killed, go on with --resume.`;
}

/**
 * @param {string} url
 * @param {string | undefined} run that the page shows
 * @param {number} stamp of the news that it has
 */
async function follow(url, run, stamp) {
  for (let heard = stamp; ; await new Promise((done) => setTimeout(done, 1000))) {
    /** @type {News | null} */
    const news = await load(url).catch(() => null);
    if (!news && location.pathname.includes("/elsa-unfinished/")) return location.replace("../index.html");
    if (!news || news.stamp < stamp) continue;
    if (news.movedTo && Date.now() < news.stamp + news.patience) return location.assign(news.movedTo);
    if (news.movedTo) continue;
    if (news.run !== run) return location.reload();
    if (news.stamp === stamp) {
      if (Date.now() > heard + news.patience) showSilence(stamp);
      continue;
    }
    [stamp, heard] = [news.stamp, Date.now()];
    const sections = [...document.querySelectorAll("main > section")];
    if (sections.length !== news.parts.length) return location.reload();
    await Promise.allSettled([
      ...sections.map((section, i) => renewSection(section, news.parts[i])),
      ...viewers.map((viewer) => viewer.renew()),
    ]);
  }
}

export function start() {
  openViewers();
  const { news, run, stamp } = document.querySelector("main")?.dataset ?? {};
  if (news) follow(news, run, Number(stamp));
}
