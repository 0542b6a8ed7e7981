#pragma once

namespace blockggm::report {

inline constexpr const char* kPageStyle = R"css(
* { box-sizing: border-box; }
body { margin: 0 auto; max-width: 1220px; padding: 0 24px 48px; background: #f3f5f8; color: #26303d;
       font: 15px/1.5 system-ui, Helvetica, Arial, sans-serif; overflow-wrap: anywhere; }
header { display: flex; flex-wrap: wrap; align-items: baseline; justify-content: space-between;
         gap: 4px 24px; padding: 24px 0 14px; }
h1 { margin: 0; font-size: 26px; }
h1 small { margin-right: 6px; color: #2563ad; font-size: inherit; font-weight: 400; }
nav { display: flex; flex-wrap: wrap; gap: 0 18px; }
nav a { color: #2563ad; text-decoration: none; }
main { display: flex; flex-wrap: wrap; gap: 14px; }
main > * { width: 100%; min-width: 0; margin: 0; }
h2 { margin-top: 14px; font-size: 20px; }
h3 { margin-top: 6px; font-size: 16px; }
aside { padding: 11px 16px; border-left: 5px solid; border-radius: 6px; }
summary { cursor: pointer; }
details ul { margin: 0; }
.passed { border-color: #2f9e77; background: #e3f4ec; }
.warning { border-color: #d98a1f; background: #fdf0d9; }
figure, .table { border: 1px solid #e0e4ea; border-radius: 8px; background: #fff; }
figure { display: grid; grid-template: auto 1fr / 100%; padding: 14px 16px; break-inside: avoid; }
figure > svg { place-self: center; max-width: 100%; height: auto; margin-top: 10px; }
figcaption span { display: block; clear: right; color: #5c6777; font-size: 13px; }
button, input { padding: 2px 9px; border: 1px solid #ccd3dc; border-radius: 5px; background: #fff;
                color: #45505f; font: inherit; font-size: 12px; }
button { float: right; margin-left: 10px; cursor: pointer; }
button:hover { border-color: #2563ad; color: #2563ad; }
input { max-width: 280px; padding: 6px 10px; font-size: 14px; }
.controls { display: flex; flex-wrap: wrap; align-items: center; gap: 4px 6px; margin-top: 8px;
            font-size: 13px; }
.controls button { min-width: 30px; margin: 0; }
.controls input { width: 150px; padding: 3px 8px; }
.controls label { display: flex; align-items: center; gap: 6px; margin: 0 6px; }
.controls [type=range] { width: 120px; padding: 0; }
.controls output { flex: 1 1 400px; margin-left: 2px; }
.diagram { user-select: none; }
.diagram [data-node] { cursor: pointer; }
.zoomed { cursor: grab; touch-action: none; }
.tip { position: fixed; max-width: 340px; padding: 4px 8px; border-radius: 5px; background: #26303d;
       color: #fff; font-size: 12px; white-space: pre-line; pointer-events: none; }
.table { max-height: 440px; overflow: auto; }
table { width: 100%; border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }
th, td { padding: 5px 14px; text-align: left; }
th { position: sticky; top: 0; background: #e9edf3; white-space: nowrap; cursor: pointer; }
td { min-width: 9em; border-top: 1px solid #eef1f5; }
.number { min-width: 0; text-align: right; white-space: nowrap; }
tbody tr:hover { background: #f6f8fb; }
@media (min-width: 860px), print { .half { flex-grow: 1; width: calc(50% - 8px); }
                                   .third { width: calc(33.3% - 9.4px); } }
figure.enlarged { width: 100%; }
.enlarged > svg { width: 100%; }
@media print { body { background: #fff; } nav, button, input, .controls label { display: none; }
               .table { max-height: none; } }
)css";

inline constexpr const char* kPageScript = R"js(
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

for (const figure of document.querySelectorAll('figure')) {
  const button = figure.querySelector('button');
  button.hidden = false;
  button.onclick = () => {
    const svg = figure.querySelector('svg');
    const link = document.createElement('a');
    const text = new XMLSerializer().serializeToString(svg);
    link.href = URL.createObjectURL(new Blob([text], {type: 'image/svg+xml'}));
    link.download = svg.getAttribute('aria-label').replace(/[^\p{L}\p{N}]+/gu, '-') + '.svg';
    link.click();
  };
}

const tip = document.body.appendChild(make('div', {className: 'tip', hidden: true}));
for (const cells of document.querySelectorAll('[data-rows]')) {
  const rows = cells.dataset.rows.split('\n');
  const row = share => rows[clamp(Math.floor(share * rows.length), 0, rows.length - 1)];
  cells.onpointermove = ({clientX: x, clientY: y}) => {
    const box = cells.getBoundingClientRect();
    tip.textContent = `${row((y - box.top) / box.height)}\n${row((x - box.left) / box.width)}`;
    tip.hidden = false;
    tip.style.left = `${Math.min(x + 14, innerWidth - 360)}px`;
    tip.style.top = `${y + 14}px`;
  };
  cells.onpointerleave = () => { tip.hidden = true; };
  const figure = cells.closest('.half');
  figure?.querySelector('button').after(make('button', {textContent: 'Enlarge', onclick() {
    this.textContent = figure.classList.toggle('enlarged') ? 'Shrink' : 'Enlarge';
    figure.scrollIntoView();
  }}));
}

for (const table of document.querySelectorAll('table')) {
  const rows = [...table.tBodies[0].rows];
  for (const heading of table.tHead.rows[0].cells) {
    const text = row => row.cells[heading.cellIndex].textContent;
    const number = row => parseFloat(text(row).replace(/^[<>]/, '')) || 0;
    const numeric = heading.classList.contains('number');
    let direction = numeric ? 1 : -1;
    heading.title = 'Sort';
    heading.onclick = () => {
      direction = -direction;
      rows.sort((a, b) => direction * (numeric ? number(a) - number(b)
          : text(a).localeCompare(text(b), undefined, {numeric: true})));
      table.tBodies[0].append(...rows);
    };
  }
  if (rows.length <= 14) continue;
  const filter = make('input', {type: 'search', placeholder: 'Filter the rows'});
  filter.oninput = () => {
    const sought = filter.value.toLowerCase();
    for (const row of rows) row.hidden = !row.textContent.toLowerCase().includes(sought);
  };
  table.parentElement.before(filter);
}
)js";

}  // namespace blockggm::report
