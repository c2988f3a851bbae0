// What plots are made of: axes, lines, bands, and dots with error bars.

const DASHED = [5, 3], DOTTED = [1.5, 2.5], DASH_DOTTED = [8, 3, 1.5, 3];

function axis({axisLabel, ...more} = {}) {
  return {
    type: 'value',
    axisLine: {show: true, onZero: false, lineStyle: {color: GREY}},
    axisTick: {show: true},
    // The padding keeps apart labels that would only just not overlap.
    axisLabel: {color: SOFT, margin: 11, hideOverlap: true, padding: [0, 2], formatter: value => digits(value, 6), ...axisLabel},
    splitLine: {lineStyle: {color: '#eef1f4'}},
    ...more,
  };
}

const SHARE = {min: 0, max: 1, interval: 0.25};
const categories = values => ({type: 'category', data: values, axisLabel: {formatter: text => text}, splitLine: {show: false}});

/** An axis between two limits that need not be round, and so are not marked. */
const between = (min, max) => ({min, max, axisLabel: {showMinLabel: min === 0, showMaxLabel: false}});

/** An axis with round ends, for values among which nulls are passed over. It spans at least a share of their size. */
function holding(values, share = 0.1) {
  const known = values.filter(value => value != null);
  const [least, most] = [Math.min, Math.max].map(pick => known.reduce((a, b) => pick(a, b)));
  const span = Math.max(most - least, Math.abs(most) * share, 1e-9);
  const step = [1, 2, 5, 10].map(m => m * 10 ** Math.floor(Math.log10(span / 4))).find(s => s >= span / 4);
  // An end that is off by a rounding error would be marked twice.
  const steps = count => Number((count * step).toPrecision(12));
  return {
    min: Math.max(least < 0 ? -Infinity : 0, steps(Math.floor(least / step - 0.2))),
    max: steps(Math.ceil(most / step + 0.2)), interval: steps(1),
  };
}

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
  return {at, axis: {min: at(least) - margin, max: at(most) + margin, minInterval: 1, axisLabel: {formatter}}};
}

/** A curve in the style of a legend's entry. It breaks where a height is null. */
function line({name, color, dash}, points, style = {}, more = {}) {
  return {
    type: 'line', name, color, data: points, symbol: 'none', silent: true,
    lineStyle: {width: dash ? 1.2 : 2, type: dash, ...style}, ...more,
  };
}

/** Options for a line that may have a value between two gaps, which only a dot can show. */
const loneDots = points => ({
  symbol: 'circle', showAllSymbol: true,
  data: points.map((value, i) => (points[i - 1]?.[1] ?? points[i + 1]?.[1]) == null ? {value, symbolSize: 5} : {value, symbol: 'none'}),
});

/** The area between two edges, each a list of [x, y]. It breaks where they are null. */
function band({name, color}, lower, upper) {
  let gaps = 0;
  const stretches = groupBy(lower.map((low, i) => ({low, high: upper[i], gap: low[1] == null ? gaps++ : gaps}))
    .filter(pair => pair.low[1] != null), pair => pair.gap);
  const outlines = stretches.map(pairs => [...pairs.map(pair => pair.low), ...pairs.map(pair => pair.high).reverse()]);
  return {
    type: 'custom', name, color, silent: true, z: 1, data: outlines.map(outline => outline[0]),
    renderItem: ({dataIndex}, api) => ({
      type: 'polygon', shape: {points: outlines[dataIndex].map(point => api.coord(point))}, style: {fill: color, opacity: 0.12},
    }),
  };
}

/** Marks in the style of a legend's entry, from items {value, tip}. */
function marks({name, color, mark = 'circle'}, items, more = {}) {
  return {
    type: 'scatter', name, color, data: items, z: 4, itemStyle: {opacity: 1},
    symbol: `path://M${SHAPES[mark].join('L')}Z`, symbolSize: mark === 'circle' || mark === 'square' ? 9 : 11, ...more,
  };
}

/**
 * Dots with error bars, from items {x, estimate, tip}. A bar ends in an arrow where it reaches zero on a logarithmic
 * scale, and at `top` if it has no upper bound.
 */
function dots(key, items, {scale, shift = 0, top} = {}) {
  const y = value => !scale ? value : value > 0 ? scale.at(value) : scale.axis.min;
  const known = items.filter(item => item.estimate.value != null);
  const bounded = items.filter(item => item.estimate.low != null);
  return [
    marks(key, known.map(item => ({value: [item.x, y(item.estimate.value)], tip: item.tip})), {symbolOffset: [shift, 0]}),
    {
      type: 'custom', name: key.name, color: key.color, silent: true, z: 3, encode: {x: 0, y: [1, 2]},
      data: bounded.map(item => [item.x, y(item.estimate.low), y(item.estimate.high ?? top)]),
      renderItem: ({dataIndex}, api) => {
        const [centre, low] = api.coord([api.value(0), api.value(1)]);
        const high = api.coord([api.value(0), api.value(2)])[1];
        const x = centre + shift;
        const barbs = low - (scale && bounded[dataIndex].estimate.low <= 0 ? 7 : 0);
        const cap = high + (bounded[dataIndex].estimate.high == null ? 7 : 0);
        const points = [[x - 3, barbs], [x, low], [x + 3, barbs], [x, low], [x, high], [x - 3, cap], [x, high], [x + 3, cap]];
        return {type: 'polyline', shape: {points}, style: {stroke: key.color, fill: 'none', lineWidth: 1.3}};
      },
    },
  ];
}

/** The levels of the GOP by theory, as legend entries with a height. A κ that changes has none for order. */
function gopLevels({twistedGop, flockGop}) {
  return [
    {name: 'flock, by theory', color: SOFT, dash: DASH_DOTTED, height: flockGop},
    {name: 'twist, by theory', color: SOFT, dash: DASHED, height: twistedGop},
    {name: 'disorder', color: SOFT, dash: DOTTED, height: 0.25},
  ].filter(key => key.height != null);
}

const level = (key, end, more) => line(key, [[0, key.height], [end, key.height]], {}, more);

/** An axis for the GOP, which seldom falls much below the ¼ of disorder. */
function gopAxis(values) {
  const known = values.filter(value => value != null);
  return {
    min: Math.floor(10 * known.reduce((a, b) => Math.min(a, b), 0.2)) / 10,
    max: Math.ceil(10 * known.reduce((a, b) => Math.max(a, b), 0.3)) / 10,
  };
}
