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
main { display: grid; grid-template-columns: repeat(6, minmax(0, 1fr)); gap: 14px; }
main > * { grid-column: 1 / -1; margin: 0; }
h2 { margin-top: 14px; font-size: 20px; }
h3 { margin-top: 6px; font-size: 16px; }
aside { padding: 11px 16px; border-left: 5px solid; border-radius: 6px; }
.passed { border-color: #2f9e77; background: #e3f4ec; }
.warning { border-color: #d98a1f; background: #fdf0d9; }
figure, .table { border: 1px solid #e0e4ea; border-radius: 8px; background: #fff; }
figure { display: grid; grid-template: auto 1fr / 100%; padding: 14px 16px; break-inside: avoid; }
figure svg { place-self: center; max-width: 100%; height: auto; margin-top: 10px; }
figcaption span { display: block; color: #5c6777; font-size: 13px; }
button, input { padding: 2px 9px; border: 1px solid #ccd3dc; border-radius: 5px; background: #fff;
                color: #45505f; font: inherit; font-size: 12px; }
button { float: right; margin-left: 10px; cursor: pointer; }
button:hover { border-color: #2563ad; color: #2563ad; }
input { max-width: 280px; padding: 6px 10px; font-size: 14px; }
.table { max-height: 440px; overflow: auto; }
table { width: 100%; border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }
th, td { padding: 5px 14px; text-align: left; }
th { position: sticky; top: 0; background: #e9edf3; white-space: nowrap; cursor: pointer; }
td { min-width: 9em; border-top: 1px solid #eef1f5; }
.number { min-width: 0; text-align: right; white-space: nowrap; }
tbody tr:hover { background: #f6f8fb; }
@media (min-width: 860px), print { .half { grid-column: span 3; } .third { grid-column: span 2; } }
@media print { body { background: #fff; } nav, button, input { display: none; }
               .table { max-height: none; } }
)css";

inline constexpr const char* kPageScript = R"js(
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
  const filter = Object.assign(document.createElement('input'),
                               {type: 'search', placeholder: 'Filter the rows'});
  filter.oninput = () => {
    const sought = filter.value.toLowerCase();
    for (const row of rows) row.hidden = !row.textContent.toLowerCase().includes(sought);
  };
  table.parentElement.before(filter);
}
)js";

}  // namespace blockggm::report
