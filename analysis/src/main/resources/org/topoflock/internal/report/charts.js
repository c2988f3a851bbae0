// What all figures share: their frame, axes, bands and error bars.

// Okabe and Ito's colours, which colour-blind readers can tell apart, and four more.
const PALETTE = ['#0072b2', '#e69f00', '#009e73', '#d55e00', '#cc79a7', '#56b4e9',
  '#7b4fa3', '#8c6d31', '#a3b000', '#2b3a4a'];
const INK = '#1d2733', SOFT = '#5b6776', GREY = '#aab3bd';
const colour = index => PALETTE[index % PALETTE.length];

/** Adds a figure with its caption and its button, and returns the function that draws it. */
function figure(parent, name, height, caption) {
  const frame = add(parent, 'figure', {id: 'figure-' + name});
  const canvas = add(frame, 'div');
  canvas.style.height = height + 'px';
  const footer = add(frame, 'figcaption');
  add(footer, 'span', {}, caption);
  const chart = echarts.init(canvas, null, {renderer: 'svg'});
  add(footer, 'button', {onclick: () => saveSvg(canvas, name)}, 'Save SVG');
  let current;
  const paint = () => chart.setOption({
    animation: false,
    backgroundColor: '#fff',
    textStyle: {fontFamily: 'Helvetica, Arial, sans-serif', color: INK},
    tooltip: {renderMode: 'richText', confine: true, formatter: item => item.data?.tip ?? item.seriesName},
    ...current(chart.getWidth()),
  }, true);
  const fit = () => {
    if (current && canvas.clientWidth !== chart.getWidth()) {
      chart.resize();
      paint();
    }
  };
  addEventListener('resize', fit);
  // The option is a function of the width, on which the height of its legend depends.
  return option => {
    current = option;
    chart.resize();
    paint();
  };
}

function saveSvg(canvas, name) {
  const text = new XMLSerializer().serializeToString(canvas.querySelector('svg'));
  const href = 'data:image/svg+xml;charset=utf-8,' + encodeURIComponent(text);
  Object.assign(document.createElement('a'), {href, download: name + '.svg'}).click();
}

function axis(name, gap, more = {}) {
  return {
    type: 'value', name, nameLocation: 'middle', nameGap: gap,
    nameTextStyle: {color: INK, fontSize: 13},
    axisLine: {show: true, onZero: false, lineStyle: {color: GREY}},
    axisTick: {show: true},
    axisLabel: {color: SOFT, hideOverlap: true, formatter: value => digits(value, 4)},
    splitLine: {lineStyle: {color: '#eef1f4'}},
    ...more,
  };
}

const xAxis = (name, more) => axis(name, 28, more);
const yAxis = (name, more) => axis(name, 48, more);
const categories = values => ({type: 'category', data: values, axisLabel: {color: SOFT}, splitLine: {show: false}});

/**
 * A logarithmic axis for some values, and the function that places a value on it. The library's own
 * marks decades only, too few for the usual sweep over a factor of four or eight.
 */
function logarithmic(values) {
  const positive = values.filter(value => value > 0);
  const [least, most] = [Math.min(...positive), Math.max(...positive)];
  const [base, unit] = most / least > 100 ? [10, 1] : [2, Number(least.toPrecision(1))];
  const at = value => Math.log(value / unit) / Math.log(base);
  const margin = Math.max(0.07 * (at(most) - at(least)), at(most) - at(least) < 1 ? 0.8 : 0);
  const formatter = tick => Number.isInteger(tick) ? digits(unit * base ** tick, 4) : '';
  return {
    at,
    axis: {min: at(least) - margin, max: at(most) + margin, minInterval: 1, axisLabel: {color: SOFT, formatter}},
  };
}

/** A legend above the plot, and a grid that leaves room for however many lines it takes. */
function layout(names, width, grid = {}) {
  let lines = names.length ? 1 : 0, used = 0;
  for (const name of names) {
    const length = echarts.format.getTextRect(name, '12px Helvetica, Arial, sans-serif').width + 37;
    if (used && used + length > width - 60) [lines, used] = [lines + 1, 0];
    used += length;
  }
  return {
    legend: {data: names, top: 2, left: 60, icon: 'roundRect', itemWidth: 18, itemHeight: 6, itemGap: 12, textStyle: {color: INK}},
    grid: {left: 66, right: 22, top: 16 + 23 * lines, bottom: 48, ...grid},
  };
}

function line(name, color, points, style = {}, more = {}) {
  return {type: 'line', name, color, data: points, symbol: 'none', lineStyle: {width: 2, ...style}, ...more};
}

/** The area between two edges, each a list of [x, y]. */
function band(name, color, lower, upper, more = {}) {
  const outline = [...lower, ...[...upper].reverse()];
  return {
    type: 'custom', name, color, silent: true, clip: true, z: 1, data: outline.slice(0, 1),
    renderItem: (_, api) => ({
      type: 'polygon', shape: {points: outline.map(point => api.coord(point))}, style: {fill: color, opacity: 0.12},
    }),
    ...more,
  };
}

/** Dots with error bars, from items {x, estimate, tip}. A bar that leaves the axis is cut off. */
function dots(name, color, items, {scale, shift = 0} = {}) {
  const y = value => scale ? Math.max(scale.axis.min, scale.at(Math.max(0, value))) : value;
  const bounded = items.filter(item => item.estimate.low != null);
  return [{
    type: 'scatter', name, color, symbolSize: 9, symbolOffset: [shift, 0], z: 4, itemStyle: {opacity: 1},
    data: items.map(item => ({value: [item.x, y(item.estimate.value)], tip: item.tip})),
  }, {
    type: 'custom', name, color, silent: true, clip: true, z: 3, encode: {x: 0, y: [1, 2]},
    data: bounded.map(item => [item.x, y(item.estimate.low), y(item.estimate.high)]),
    renderItem: (_, api) => {
      const [centre, low] = api.coord([api.value(0), api.value(1)]);
      const high = api.coord([api.value(0), api.value(2)])[1];
      const x = centre + shift;
      const points = [[x - 3, low], [x + 3, low], [x, low], [x, high], [x - 3, high], [x + 3, high]];
      return {type: 'polyline', shape: {points}, style: {stroke: color, fill: 'none', lineWidth: 1.3}};
    },
  }];
}

/** Dashed horizontal lines, from triples [height, label, colour]. */
function levels(triples) {
  return {
    silent: true, symbol: 'none', precision: 4, lineStyle: {type: 'dashed', width: 1},
    data: triples.map(([yAxis, text, color = SOFT]) =>
      ({yAxis, lineStyle: {color}, label: {formatter: () => text, color}})),
  };
}
