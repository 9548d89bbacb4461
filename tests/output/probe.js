// Appended to a chart by browser.rs, after `const svg = "..."`. It reports what a reader would see.
(() => {
  const picture = new DOMParser().parseFromString(svg, "image/svg+xml");
  const fields = ({ dataset: { job, stage, machine, start, end } }) => [job, stage, machine, start, end];
  const bars = [...document.querySelectorAll(".op")].map((bar) => {
    const [box, lane] = [bar, bar.parentElement].map((element) => element.getBoundingClientRect());
    const [from, to] = [box.left, box.right].map((x) => (x - lane.left) / lane.width);
    return { fields: fields(bar), from, to, height: box.height, label: bar.textContent };
  });
  const first = document.querySelector(".op");
  first.dispatchEvent(new MouseEvent("mouseover", { bubbles: true }));
  const report = {
    bars,
    tip: document.getElementById("tip").innerText,
    bound: document.querySelector(".bound").innerText,
    scripts: document.scripts.length,
    foreign: [document, picture].flatMap((root) => [...root.querySelectorAll("img, parsererror, svg script")]).length,
    pictured: [...picture.querySelectorAll(".op")].map(fields),
  };
  // Written as numbers, which the dump of the page leaves alone.
  document.body.textContent = `REPORT ${new TextEncoder().encode(JSON.stringify(report)).join(" ")} REPORT`;
})();
