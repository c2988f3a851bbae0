// Measures the report as it is laid out. It runs before the page's own scripts, and so sees their errors.
window.probe = (() => {
  const errors = [];
  addEventListener('error', event => errors.push(event.error?.stack ?? event.message));
  addEventListener('securitypolicyviolation', event => errors.push('blocked ' + event.blockedURI));

  const all = (selector, root = document) => [...root.querySelectorAll(selector)];
  const plain = text => text.replace(/\s+/g, ' ').trim();
  const chartOf = figure => echarts.getInstanceByDom(figure.querySelector('[_echarts_instance_]'));
  const texts = root => all('text', root).filter(text => plain(text.textContent));

  /** What `look` finds in every figure, as further points are ticked and the first entries of each menu chosen. */
  function everywhere(look) {
    const seen = new Map();
    const lookAround = () => all('figure').flatMap(figure => {
      const drawn = figure.querySelector('svg').innerHTML;
      if (seen.get(figure) === drawn) return [];
      seen.set(figure, drawn);
      return look(figure);
    });
    const found = lookAround();
    for (const box of all('.chips input:not(:checked)').slice(0, 2)) {
      box.click();
      found.push(...lookAround());
    }
    for (const select of all('select')) {
      for (const option of [...select.options].slice(1, 4)) {
        option.selected = true;
        select.dispatchEvent(new Event('change'));
        found.push(...lookAround());
      }
    }
    return [...new Set(found)];
  }

  /** The texts of a drawing that are cut off, lie on another, or show a value that is none. */
  function misprints(svg) {
    const frame = svg.getBoundingClientRect();
    const boxes = texts(svg).map(text => ({words: text.textContent, box: text.getBoundingClientRect()}));
    const overlap = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1
      && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1;
    const cut = box => Math.max(frame.left - box.left, box.right - frame.right, frame.top - box.top, box.bottom - frame.bottom) > 1;
    return [
      ...(svg.outerHTML.match(/NaN|undefined|Infinity|\bnull\b/g) ?? []),
      ...boxes.filter(({box}) => cut(box)).map(({words}) => `"${words}" is cut`),
      ...boxes.flatMap((one, i) => boxes.slice(0, i).filter(other => overlap(one.box, other.box))
        .map(other => `"${one.words}" lies on "${other.words}"`)),
    ];
  }

  function saved(figure) {
    let text;
    HTMLAnchorElement.prototype.click = function () { text = decodeURIComponent(this.href.split(',')[1]); };
    figure.querySelector('figcaption button').click();
    return text;
  }

  /** What `look` finds in a saved figure, read as XML and laid out. */
  function inSaved(figure, look) {
    const file = new DOMParser().parseFromString(saved(figure), 'image/svg+xml');
    if (file.querySelector('parsererror')) throw new Error(figure.id + ' is malformed');
    const svg = document.body.appendChild(file.documentElement);
    const found = look(svg);
    svg.remove();
    return found;
  }

  function swatchBefore({previousElementSibling: shape}) {
    return shape && (['stroke', 'fill'].map(paint => shape.getAttribute(paint)).find(paint => paint?.startsWith('#')) ?? swatchBefore(shape));
  }

  const named = name => document.getElementById('figure-' + name);
  const tagged = (figure, faults) => faults.map(fault => `${figure.id}: ${fault}`);
  const words = svg => plain(texts(svg).map(text => text.textContent).join(' '));
  const seriesOf = figure => chartOf(figure).getOption().series;

  function misfits(figure) {
    const {scrollWidth, clientWidth} = document.documentElement;
    const svg = figure.querySelector('svg');
    return tagged(figure, [
      ...misprints(svg),
      ...(scrollWidth > clientWidth ? [`the page is ${scrollWidth} wide`] : []),
      ...(Math.abs(svg.getBoundingClientRect().width - figure.clientWidth) > 1 ? ['it does not fill its frame'] : []),
    ]);
  }

  return {
    errors: () => [...errors, ...performance.getEntriesByType('resource').map(entry => 'fetched ' + entry.name)],
    text: selector => all(selector).map(each => plain(each.textContent)),
    figures: () => all('figure').map(figure => figure.id.replace('figure-', '')),
    ticked: () => all('.chips input:checked').map(box => plain(box.parentNode.textContent)),
    menus: () => all('select').map(select => plain(select.value)),
    savedFiles: () => all('figure').map(saved),
    savedWords: name => inSaved(named(name), words),
    savedMisprints: () => all('figure').flatMap(figure => tagged(figure, inSaved(figure, misprints))),
    slider: () => document.querySelector('input[type=range]').value,
    misfits: () => all('figure').flatMap(misfits),
    layoutFaults: () => everywhere(misfits),

    /** What the pointer brings up over a figure's first mark. */
    tip: name => {
      const chart = chartOf(named(name));
      chart.dispatchAction({type: 'showTip', seriesIndex: 0, dataIndex: 0});
      return plain(chart.getDom().lastChild.textContent);
    },

    /** The share of the page's width between 0 and 1 on a figure's horizontal axis. */
    unitWidth: name => [1, 0].map(x => chartOf(named(name)).convertToPixel({xAxisIndex: 0}, x))
      .reduce((right, left) => right - left) / document.documentElement.clientWidth,

    /** For each end of an error bar, whether its axes hold it. */
    barEnds: () => everywhere(figure => seriesOf(figure).filter(series => series.encode?.y?.length === 2)
      .flatMap(series => series.data.flatMap(([x, ...ends]) => ends.map(y => {
        const chart = chartOf(figure);
        return `${figure.id} ${chart.containPixel('grid', chart.convertToPixel('grid', [x, y])) ? 'inside' : 'outside'}`;
      })))),

    /** Each name of a curve, dot or bar, with each colour in which it or its entry in the legend is drawn. */
    colours: () => everywhere(figure => seriesOf(figure).filter(series => series.name).flatMap(({name, color}) => [
      color,
      ...texts(figure).filter(text => text.textContent === name).map(swatchBefore),
    ].map(each => `${plain(name)}|${each}`))),

    /** The last time at which each curve of a name is drawn. */
    curveEnds: (name, curve) => seriesOf(named(name)).filter(series => series.type === 'line' && plain(series.name ?? '') === curve)
      .map(series => String(series.data.findLast(([, height]) => height != null)[0])),

    /** The heights of a figure's lines at one abscissa. */
    heights: (name, x) => seriesOf(named(name)).filter(series => series.type === 'line')
      .flatMap(series => series.data ?? []).map(point => point.value ?? point).filter(point => point[0] === Number(x)).map(point => String(point[1])),

    /** The words in the cell of a map that lies at two labels of its axes. */
    cell: (across, up, map = 'map') => {
      const chart = chartOf(named(map)), frame = chart.getDom().getBoundingClientRect();
      const [x, y] = chart.convertToPixel('grid', [across, up]);
      return texts(named(map)).filter(text => {
        const box = text.getBoundingClientRect();
        return Math.hypot(box.x + box.width / 2 - frame.x - x, box.y + box.height / 2 - frame.y - y) < 20;
      }).map(text => plain(text.textContent));
    },

    /** For each mark of a note in a table, whether it shows without scrolling sideways. */
    noteMarks: () => {
      all('details').forEach(details => details.open = true);
      return all('td:last-child').filter(cell => /^(\(\d+\))+$/.test(cell.textContent)).map(cell =>
        cell.getBoundingClientRect().right <= cell.closest('.scroll').getBoundingClientRect().right + 1 ? 'in sight' : 'hidden');
    },
  };
})();
