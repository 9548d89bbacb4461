"use strict";
// Names are only ever read from attributes and set as text, never as markup.
const byId = (id) => document.getElementById(id);
const main = document.querySelector("main");
const [chart, tip, search] = ["chart", "tip", "find"].map(byId);
const makespan = Number(main.dataset.makespan) || 1;
const FONT = 11;
const BAR_HEIGHT = 24;
const WIDEST = 400000;

const pen = document.createElement("canvas").getContext("2d");
pen.font = `${FONT}px ${getComputedStyle(main).fontFamily}`;
const jobs = new Map();
for (const bar of document.querySelectorAll(".op")) {
  const { job: name, short } = bar.dataset;
  if (!jobs.has(name)) {
    const labels = [name, short].map((text) => ({ text, width: pen.measureText(text).width + 2 }));
    jobs.set(name, { name, labels, bars: [], dates: [] });
  }
  jobs.get(name).bars.push(bar);
}
for (const date of document.querySelectorAll(".due")) jobs.get(date.dataset.job)?.dates.push(date);
const partsOf = (job) => [...job.bars, ...job.dates];

const namesWidth = () => document.querySelector(".names").getBoundingClientRect().width;
const fitted = () => Math.max(200, Math.floor(main.clientWidth - namesWidth() - 21));
let width = 0;
let fits = false;

function drawAxis() {
  const rough = (makespan * Math.max(70, 9 * main.dataset.makespan.length + 16)) / width;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = [1, 2, 5, 10].find((factor) => factor * power >= rough) * power;
  const ticks = [];
  for (let n = 0; n * step < makespan * (1 - 1e-9); n++) {
    const tick = document.createElement("span");
    tick.textContent = Number((n * step).toPrecision(12));
    tick.style.left = `${(100 * n * step) / makespan}%`;
    ticks.push(tick);
  }
  byId("ticks").replaceChildren(...ticks);
  chart.style.setProperty("--step", `${(100 * step) / makespan}%`);
}

function drawLabels() {
  for (const { labels, bars } of jobs.values()) {
    for (const bar of bars) {
      const room = (parseFloat(bar.style.width) * width) / 100;
      const whole = labels.find((label) => label.width <= room);
      const upright = !whole && room >= 0.8 * FONT && labels[1].width <= BAR_HEIGHT;
      // A name that is cut short is still worth showing once a few letters fit.
      const label = whole ?? (upright || room > 3 * FONT ? labels[1] : null);
      bar.classList.toggle("upright", upright);
      const text = label?.text ?? "";
      if (bar.textContent !== text) bar.textContent = text;
    }
  }
}

// Keeps in place the moment that is `anchor` pixels into the visible bars.
function zoom(wanted, anchor = fitted() / 2) {
  const [least, moment] = [fitted(), width && (main.scrollLeft + anchor) / width];
  width = Math.min(WIDEST, Math.max(least, wanted));
  fits = width === least;
  chart.style.setProperty("--width", `${width}px`);
  byId("out").disabled = byId("fit").disabled = fits;
  drawAxis();
  drawLabels();
  main.scrollLeft = moment * width - anchor;
}

function mark(name, bars) {
  for (const bar of [...document.getElementsByClassName(name)]) bar.classList.remove(name);
  for (const bar of bars) bar.classList.add(name);
}

function choose() {
  const wanted = search.value.trim().toLowerCase();
  const all = wanted ? [...jobs.values()] : [];
  const exact = all.filter((job) => job.labels.some(({ text }) => text.toLowerCase() === wanted));
  const found = exact.length ? exact : all.filter((job) => job.name.toLowerCase().includes(wanted));
  mark("chosen", found.flatMap(partsOf));
  chart.classList.toggle("choosing", found.length > 0);
  byId("found").textContent = wanted && `${found.length} found`;
  return found[0]?.bars[0];
}

let hovered = null;
function hover(event) {
  const bar = event.type === "mouseleave" ? null : event.target.closest(".op, .due");
  if (bar !== hovered) {
    // The browser's own tooltip would cover ours.
    if (hovered) hovered.title = tip.textContent;
    if (bar) [tip.textContent, bar.title] = [bar.title, ""];
    mark("hovered", bar ? partsOf(jobs.get(bar.dataset.job)) : []);
    [hovered, tip.hidden] = [bar, !bar];
  }
  const place = (at, size, end) => `${at + 14 + size < end ? at + 14 : Math.max(0, at - 14 - size)}px`;
  tip.style.left = tip.style.top = "0";
  const { offsetWidth, offsetHeight } = tip;
  tip.style.left = place(event.clientX, offsetWidth, innerWidth);
  tip.style.top = place(event.clientY, offsetHeight, innerHeight);
}

for (const type of ["mouseover", "mousemove", "mouseleave"]) chart.addEventListener(type, hover);
chart.addEventListener("click", (event) => {
  const name = event.target.closest(".op, .due")?.dataset.job ?? "";
  search.value = search.value === name ? "" : name;
  choose();
});
main.addEventListener("wheel", (event) => {
  if (!event.ctrlKey) return;
  event.preventDefault();
  zoom(width * 1.003 ** -event.deltaY, event.clientX - main.offsetLeft - namesWidth());
}, { passive: false });
search.addEventListener("input", () => choose()?.scrollIntoView({ block: "nearest", inline: "center" }));
byId("in").addEventListener("click", () => zoom(width * 2));
byId("out").addEventListener("click", () => zoom(width / 2));
byId("fit").addEventListener("click", () => zoom(0));
addEventListener("resize", () => fits && zoom(0));
addEventListener("beforeprint", () => zoom(0));

byId("controls").hidden = false;
// Open wide enough to read the labels, unless the whole is nearly so, or that would be endless.
const readable = Number(main.dataset.readable) * FONT;
zoom(readable > 1.5 * fitted() && readable < 12000 ? readable : 0);
