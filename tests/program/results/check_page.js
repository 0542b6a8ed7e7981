// Appended to a report in the browser. It uses the page as a reader would, and leaves what it found
// in the title.
const faults = [];
const check = (holds, fault) => { if (!holds) faults.push(fault); };

check(!document.querySelector('[src], link, [href]:not([href^="#"])'), 'loads another file');
check(!document.querySelector('main b'), 'a name became markup');
check(document.documentElement.scrollWidth <= innerWidth, 'scrolls sideways');

let saved;
URL.createObjectURL = blob => { saved = blob; return '#'; };
HTMLAnchorElement.prototype.click = () => {};

async function checkFigure(figure) {
  const svg = figure.querySelector('svg');
  const name = svg.getAttribute('aria-label');
  check(!/[" ML-](nan|inf)\b/.test(svg.outerHTML), `${name} has a number that is not finite`);
  const frame = svg.getBoundingClientRect();
  for (const text of svg.querySelectorAll('text:not(:empty, [display=none])')) {
    const box = text.getBoundingClientRect();
    check(box.left > frame.left - 3 && box.right < frame.right + 3 && box.top > frame.top - 3 &&
          box.bottom < frame.bottom + 3, `${name} cuts off ${text.textContent}`);
  }
  for (const mirror of svg.querySelectorAll('use')) {
    check(svg.getElementById(mirror.href.baseVal.slice(1)), `${name} lacks half its cells`);
  }
  figure.querySelector('button').click();
  const copy = new DOMParser().parseFromString(await saved.text(), 'image/svg+xml');
  check(copy.documentElement.childElementCount === svg.childElementCount &&
        !copy.querySelector('parsererror'), `${name} is not saved whole`);
}

function checkTables() {
  const heading = [...document.querySelectorAll('th')].find(cell => cell.textContent === 'error');
  if (heading) {
    heading.click();
    const errors = [...heading.closest('table').tBodies[0].rows].map(
        row => Number(row.cells[heading.cellIndex].textContent));
    check(errors.every((error, i) => i === 0 || error <= errors[i - 1]), 'does not sort');
  }
  for (const filter of document.querySelectorAll('main > input')) {
    filter.value = 'no row has this';
    filter.dispatchEvent(new Event('input'));
    check(!filter.nextElementSibling.querySelector('tbody tr:not([hidden])'), 'does not filter');
  }
}

function checkNetwork(view) {
  const figure = view.closest('figure');
  const shown = selector => view.querySelectorAll(`${selector}:not([display=none])`).length;
  const stated = () => parseInt(figure.querySelector('output').textContent.replace(/,/g, ''));
  const press = text => [...figure.querySelectorAll('button')].find(
      button => button.textContent === text).click();
  const enter = (type, value) => {
    const input = figure.querySelector(`[type=${type}]`);
    input.value = value;
    input.dispatchEvent(new Event('input'));
  };
  const links = [...view.querySelectorAll('[data-link]')];
  const probability = link => Number(link.textContent.match(/probability ([\d.]+)/)[1]);
  const start = [shown('path'), shown('text'), view.getAttribute('viewBox')].join();
  check(shown('path') === stated(), 'miscounts the selected links');

  const boxes = [...view.querySelectorAll('text:not([display=none])')].map(
      text => text.getBoundingClientRect());
  const overlap = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 3 &&
                            Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3;
  check(boxes.every(a => boxes.every(b => a === b || !overlap(a, b))), 'names overlap');

  for (const percent of [5, 60, 100]) {
    enter('range', percent);
    check(shown('path') === stated(), `miscounts the links at ${percent}%`);
    check(links.every(link => Math.abs(probability(link) - percent / 100) < 0.001 ||
                      (link.getAttribute('display') === 'none') === (probability(link) < percent / 100)),
          `shows the wrong links at ${percent}%`);
  }

  enter('range', 5);
  const node = view.querySelector(`[data-node="${links[0].dataset.link.split(' ')[0]}"]`);
  enter('search', node.dataset.name.toUpperCase());
  const own = links.filter(link => link.dataset.link.split(' ', 2).includes(node.dataset.node));
  check(node.querySelector('text').getAttribute('font-weight') === 'bold' &&
        shown('path') === own.length, `does not find ${node.dataset.name}`);
  enter('search', 'no node has this');
  check(shown('path') + shown('text') === 0, 'finds what is not there');

  enter('search', '');
  for (let step = 0; step < 8; ++step) press('+');
  check(view.viewBox.baseVal.width < view.width.baseVal.value / 10, 'does not zoom');
  check(shown('text') === shown('[data-node]'), 'zooming leaves names hidden');
  press('Reset');
  check([shown('path'), shown('text'), view.getAttribute('viewBox')].join() === start, 'does not reset');
}

function checkCellTips(cells) {
  const box = cells.getBoundingClientRect();
  const rows = cells.dataset.rows.split('\n');
  cells.dispatchEvent(new PointerEvent('pointermove', {clientX: box.right - 0.5, clientY: box.top + 0.5}));
  check(document.querySelector('.tip').textContent === `${rows[0]}\n${rows.at(-1)}`, 'misnames a cell');
  cells.dispatchEvent(new PointerEvent('pointerleave'));
}

const figures = [...document.querySelectorAll('figure')];
checkTables();
document.querySelectorAll('.diagram').forEach(checkNetwork);
document.querySelectorAll('[data-rows]').forEach(checkCellTips);
Promise.all(figures.map(checkFigure)).then(() => {
  document.title = `${figures.length} figures, faults: [${faults.join('; ')}]`;
});
