#pragma once

namespace blockggm::report {

/// Gives each drawing of figures/diagram.hpp its search, slider and zoom. It changes attributes
/// only, so a saved figure is what was on the screen.
inline constexpr const char* kDiagramScript = R"js(
class DiagramView {
  constructor(view) {
    this.view = view;
    this.width = view.viewBox.baseVal.width;
    this.height = view.viewBox.baseVal.height;
    this.nodes = [];
    for (const shape of view.querySelectorAll('[data-node]')) {
      const {e: x, f: y} = shape.transform.baseVal[0].matrix;
      const {name, group, zoom} = shape.dataset;
      this.nodes[shape.dataset.node] = {
          shape, x, y, name, zoom: Number(zoom), label: shape.querySelector('text'),
          keys: [name.toLowerCase(), group.toLowerCase()]};
    }
    this.links = [...view.querySelectorAll('[data-link]')].map(shape => {
      const [from, to, percent] = shape.dataset.link.split(' ').map(Number);
      const ends = [this.nodes[from], this.nodes[to]];
      const selected = !shape.hasAttribute('display');
      shape.firstChild.prepend(`${ends[0].name} ${view.dataset.join} ${ends[1].name}: `);
      shape.setAttribute('vector-effect', 'non-scaling-stroke');
      if (!selected) shape.setAttribute('stroke-dasharray', '4 3');
      return {shape, ends, percent, selected, opacity: shape.getAttribute('stroke-opacity')};
    });
    this.addControls();
    this.followPointer();
    this.reset();
  }

  addControls() {
    const button = (textContent, title, onclick) => make('button', {textContent, title, onclick});
    this.search = make('input', {type: 'search', placeholder: 'Find a name', ariaLabel: 'Find a name',
                                 oninput: () => this.find()});
    this.slider = make('input', {type: 'range', min: this.view.dataset.least, max: 100,
                                 oninput: () => this.show(Number(this.slider.value))});
    this.status = make('output');
    this.view.closest('figure').querySelector('figcaption').append(make('div', {className: 'controls'},
        this.search, make('label', {}, 'Probability', this.slider),
        button('+', 'Zoom in', () => this.zoomBy(1.6)),
        button('−', 'Zoom out', () => this.zoomBy(1 / 1.6)),
        button('Reset', 'Show the selected graph, whole', () => this.reset()), this.status));
  }

  followPointer() {
    const frame = this.view.ownerSVGElement;
    const place = event => new DOMPoint(event.clientX, event.clientY).matrixTransform(
        this.view.firstElementChild.getScreenCTM().inverse());
    let grip;
    let travel = 0;
    frame.onpointerdown = event => { grip = place(event); travel = 0; };
    frame.onpointermove = event => {
      if (!grip || event.buttons !== 1) return;
      const now = place(event);
      travel += this.zoom * Math.hypot(now.x - grip.x, now.y - grip.y);
      this.lookAt(this.x + grip.x - now.x, this.y + grip.y - now.y);
    };
    frame.onclick = event => {
      if (travel > 4) return;
      const node = this.nodes[event.target.closest('[data-node]')?.dataset.node];
      this.search.value = node?.name ?? '';
      this.found = node && new Set([node]);
      this.show(this.least);
    };
    frame.ondblclick = event => this.zoomBy(2, place(event));
    // The wheel alone scrolls the page. A pinch on a touchpad comes with Ctrl.
    frame.addEventListener('wheel', event => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      this.zoomBy(Math.exp(clamp(-event.deltaY / 100, -0.3, 0.3)), place(event));
    }, {passive: false});
  }

  reset() {
    this.search.value = '';
    this.slider.value = this.view.dataset.cut;
    this.found = undefined;
    this.zoom = 1;
    this.lookAt(0, 0);
    this.show(undefined);
  }

  lookAt(x, y) {
    const [width, height] = [this.width / this.zoom, this.height / this.zoom];
    this.x = clamp(x, width / 2, this.width - width / 2);
    this.y = clamp(y, height / 2, this.height - height / 2);
    this.view.setAttribute('viewBox', [this.x - width / 2, this.y - height / 2, width, height].join(' '));
    this.view.ownerSVGElement.classList.toggle('zoomed', this.zoom > 1);
  }

  zoomBy(factor, fixed = this) {
    const before = this.zoom;
    this.zoom = clamp(before * factor, 1, 30);
    const shrink = before / this.zoom;
    this.lookAt(fixed.x + (this.x - fixed.x) * shrink, fixed.y + (this.y - fixed.y) * shrink);
    this.drawNodes();
  }

  // A whole name is preferred to a part of one, so that N1 does not also find N11.
  find() {
    const sought = this.search.value.trim().toLowerCase();
    const whole = this.nodes.filter(node => node.keys.includes(sought));
    const hits = whole.length ? whole : this.nodes.filter(node => node.keys.some(key => key.includes(sought)));
    this.found = sought ? new Set(hits) : undefined;
    if (sought && hits.length) this.lookAt(hits[0].x, hits[0].y);
    this.show(this.least);
  }

  // Shows the links with a probability of at least `least` percent or, without it, the selected.
  show(least) {
    this.least = least;
    this.lit = this.found && new Set(this.found);
    let passing = 0;
    let shown = 0;
    for (const link of this.links) {
      const passes = least === undefined ? link.selected : link.percent >= least;
      const isShown = passes && (!this.found || link.ends.some(end => this.found.has(end)));
      link.shape.setAttribute('display', isShown ? 'inline' : 'none');
      link.shape.setAttribute('stroke-opacity', this.found ? 0.9 : link.opacity);
      if (isShown) link.ends.forEach(end => this.lit?.add(end));
      passing += passes;
      shown += isShown;
    }
    this.drawNodes();

    const {unit, selected, counts} = this.view.dataset;
    const all = Number(least === undefined ? selected : counts.split(' ')[least]);
    const counted = (value, noun) => `${value.toLocaleString('en')} ${noun}${value === 1 ? '' : 's'}`;
    let text = least === undefined ? `${counted(all, `selected ${unit}`)}.`
        : `${counted(all, unit)} with a probability of at least ${(least / 100).toFixed(2)}.`;
    if (passing < all) text += ` The drawing has only ${counted(passing, unit)} of these.`;
    if (this.found) text += ` Found ${counted(this.found.size, 'name')}, with ${counted(shown, unit)}.`;
    this.status.textContent = text;
  }

  drawNodes() {
    const namesAllLit = this.lit?.size <= 60;
    for (const node of this.nodes) {
      const isLit = this.lit?.has(node) ?? true;
      const isNamed = isLit && (namesAllLit || this.zoom >= node.zoom);
      node.shape.setAttribute('transform', `translate(${node.x} ${node.y}) scale(${1 / this.zoom})`);
      node.shape.setAttribute('opacity', isLit ? 1 : 0.15);
      node.label.setAttribute('display', isNamed ? 'inline' : 'none');
      node.label.setAttribute('font-weight', this.found?.has(node) ? 'bold' : 'normal');
    }
  }
}

for (const view of document.querySelectorAll('svg.diagram')) new DiagramView(view);
)js";

}  // namespace blockggm::report
