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
  for (const text of svg.querySelectorAll('text:not(:empty)')) {
    const box = text.getBoundingClientRect();
    check(box.left > frame.left - 3 && box.right < frame.right + 3 && box.top > frame.top - 3 &&
          box.bottom < frame.bottom + 3, `${name} cuts off ${text.textContent}`);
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
  for (const filter of document.querySelectorAll('input')) {
    filter.value = 'no row has this';
    filter.dispatchEvent(new Event('input'));
    check(!filter.nextElementSibling.querySelector('tbody tr:not([hidden])'), 'does not filter');
  }
}

const figures = [...document.querySelectorAll('figure')];
checkTables();
Promise.all(figures.map(checkFigure)).then(() => {
  document.title = `${figures.length} figures, faults: [${faults.join('; ')}]`;
});
