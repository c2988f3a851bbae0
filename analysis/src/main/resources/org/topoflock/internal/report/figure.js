// The frame of every figure: its words and legend, and its layout for the window, a file and paper.
//
// A drawing is {title, about, legend, plot}. `about` lists sentences on what was chosen. An entry of `legend` is
// {name, color} with a `mark` ('area' or one of SHAPES; else a line, with its `dash`), or a colour bar
// {name, shades, ends}. plot(width) gives the chart library's option, with its `height` and its axes' names `x` and `y`.

const FONT = 'Helvetica, Arial, sans-serif', LEADING = 16;
const PLAIN = {fontSize: 12, fontWeight: 'normal'}, BOLD = {fontSize: 13, fontWeight: 'bold'};

/** The widths of a figure that stands alone in its row, and of one that may share it. */
const SAVED_WIDTHS = [900, 540], PRINTED_WIDTHS = [PAPER_WIDTH * 1.15, PAPER_WIDTH * 0.57];

const textWidth = (text, style = PLAIN) =>
  echarts.format.getTextRect(text, `${style.fontWeight} ${style.fontSize}px ${FONT}`).width;

/** Breaks a text into lines: between words, or anywhere in a word that no line would hold. */
function wrap(text, width, style) {
  const lines = [''];
  for (const word of text.split(' ')) {
    (textWidth(word, style) > width ? [...word] : [word]).forEach((piece, i) => {
      const last = lines.pop();
      const longer = last + (last && !i ? ' ' : '') + piece;
      lines.push(...(last && textWidth(longer, style) > width ? [last, piece] : [longer]));
    });
  }
  return lines;
}

const write = (lines, x, y, style = {}) => ({
  type: 'text', x, y, silent: true,
  style: {text: lines.join('\n'), lineHeight: LEADING, fontFamily: FONT, fill: INK, ...PLAIN, ...style},
});

function swatch({color, mark, dash}, x, y) {
  const points = SHAPES[mark] ?? [[-10, -5], [10, -5], [10, 5], [-10, 5]];
  return mark
    ? {type: 'polygon', x, y, silent: true, shape: {points}, style: {fill: color}}
    : {type: 'line', x, y, silent: true, shape: {x1: -10, x2: 10}, style: {stroke: color, lineWidth: dash ? 1.4 : 3, lineDash: dash}};
}

function colourBar({name, shades, ends}, x, y) {
  const left = x + textWidth(ends[0]) + 6, width = 160;
  const fill = {type: 'linear', colorStops: shades.map((color, i) => ({offset: i / (shades.length - 1), color}))};
  return [
    write([name], x, y), write([ends[0]], x, y + LEADING), write([ends[1]], left + width + 6, y + LEADING),
    {type: 'rect', silent: true, shape: {x: left, y: y + LEADING + 2, width, height: 11}, style: {fill, stroke: GREY, lineWidth: 0.5}},
  ];
}

/** Stacks words, legend and plot, each as tall as it needs at this width, and draws them. */
function paint(chart, width, {legend = [], plot}, above = [], below = []) {
  const margin = 8, room = width - 2 * margin, graphic = [];
  let top = margin;
  const paragraph = ([text, style]) => {
    const lines = wrap(text, room, {...PLAIN, ...style});
    graphic.push(write(lines, margin, top, style));
    top += LEADING * lines.length + 3;
  };
  above.forEach(paragraph);

  let left = margin, rowHeight = 0;
  for (const entry of legend) {
    const lines = wrap(entry.name, room - 26);
    const length = entry.shades ? room : 26 + Math.max(...lines.map(each => textWidth(each)));
    if (left > margin && left + length > margin + room) [left, top, rowHeight] = [margin, top + rowHeight, 0];
    graphic.push(...(entry.shades
      ? colourBar(entry, left, top) : [swatch(entry, left + 10, top + LEADING / 2), write(lines, left + 26, top)]));
    rowHeight = Math.max(rowHeight, LEADING * (entry.shades ? 2 : lines.length) + 3);
    left += length + 14;
  }
  top += rowHeight;

  const {height = 310, x, y, grid = [{left: 28, right: 26, top: 12, height: height - 14, containLabel: true}], labels = [],
    ...option} = plot(width);
  const placed = grid.map(box => ({...box, top: top + box.top}));
  const name = {fontSize: 13, align: 'center'};
  graphic.push(...labels.map(label => ({...label, y: top + label.y})));
  if (y) graphic.push({...write([y], 4, top + height / 2, name), rotation: Math.PI / 2});
  top += height + 4;
  if (x) graphic.push(write([x], width / 2 + 16, top, name));
  top += x ? LEADING + margin : 0;
  below.forEach(paragraph);

  chart.clear();
  chart.resize({width, height: top});
  chart.setOption({
    animation: false,
    backgroundColor: '#fff',
    textStyle: {fontFamily: FONT, color: INK},
    tooltip: {confine: true, formatter: item => item.data?.tip ? element('div', {className: 'tip'}, item.data.tip) : ''},
    graphic, grid: placed, ...option,
  });
  const svg = chart.getDom().querySelector('svg');
  svg.setAttribute('viewBox', `0 0 ${width} ${top}`);
  return svg;
}

/** Downloads a drawing at a fixed width, with all the words that the page has around it. */
function save(name, width, drawing, caption) {
  const chart = echarts.init(element('div'), null, {renderer: 'svg', width, height: 1});
  const svg = paint(chart, width, drawing,
    [[drawing.title, BOLD], ...(drawing.about ?? []).map(text => [text])],
    [caption, `${data.title}: ${data.summary}`].map(text => [text, {fontSize: 11, fill: SOFT}]));
  svg.removeAttribute('style');
  // The library numbers its ids by how many charts the page has made so far.
  const text = new XMLSerializer().serializeToString(svg).replace(/(id="|url\(#)zr\d+/g, '$1' + name);
  chart.dispose();
  element('a', {href: 'data:image/svg+xml;charset=utf-8,' + encodeURIComponent(text), download: name + '.svg'}).click();
}

/** Adds a figure with its caption and its button, and returns the function that shows a drawing in it. */
function figure(parent, name, caption) {
  const shares = Number(parent.className === 'row');
  const frame = add(parent, 'figure', {id: 'figure-' + name});
  const words = add(frame, 'div');
  const canvas = add(frame, 'div', {className: 'chart'});
  const chart = echarts.init(canvas, null, {renderer: 'svg', width: 1, height: 1});
  let drawing;
  add(frame, 'figcaption', {}, element('span', {}, caption),
    element('button', {onclick: () => save(name, SAVED_WIDTHS[shares], drawing, caption)}, 'Save SVG'));
  const fit = () => {
    if (canvas.clientWidth !== chart.getWidth() && !matchMedia('print').matches) paint(chart, canvas.clientWidth, drawing);
  };
  addEventListener('resize', fit);
  addEventListener('beforeprint', () => paint(chart, Math.round(PRINTED_WIDTHS[shares]), drawing));
  addEventListener('afterprint', fit);
  return shown => {
    drawing = shown;
    words.replaceChildren(element('h3', {}, drawing.title), ...(drawing.about ?? []).map(text => element('p', {}, text)));
    paint(chart, canvas.clientWidth, drawing);
  };
}
