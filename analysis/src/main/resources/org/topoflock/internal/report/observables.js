// What the observables measured: each quantity against time, and against its axis if it has one.

const MOST_OBSERVED_FIGURES = 16;
const OBSERVED_NAMES = {
  s_density: 'S(k) of the density', s_heading: 'S(k) of the heading', profile_density: 'density', profile_order: 'local polarization',
  ...Object.fromEntries(['x', 'y', 'z'].flatMap(axis =>
    [['turns_' + axis, 'turns between the walls of ' + axis], ['profile_velocity_' + axis, 'mean velocity along ' + axis]])),
};
const OVER_RUNS = 'Means over the runs that have a value, with 95% Student intervals.';

const quantityName = ({quantity}) => Object.hasOwn(OBSERVED_NAMES, quantity) ? OBSERVED_NAMES[quantity] : quantity;
const nearest = (items, valueOf, wanted) =>
  items.reduce((best, item) => Math.abs(valueOf(item) - wanted) < Math.abs(valueOf(best) - wanted) ? item : best, items[0]);

/** A curve's times, each with its means as {position, value, low, high}. */
const momentsOf = curve => curve.times.map((time, i) =>
  ({time, means: curve.means[i].map(([position, value, low, high]) => ({position, value, low, high}))}));
const isMeasured = ({means}) => means.some(mean => mean.value != null);

/** The ways to cut a curve. `cut` gives steps {x, value, low, high} near a wanted value, and that value as it is `at`. */
const AGAINST_TIME = {
  x: () => 'time', held: quantity => quantity.axis,
  choices: moments => moments[0].means.map(mean => mean.position),
  cut: (moments, wanted) => {
    const {means} = moments.find(isMeasured), chosen = nearest(means, mean => mean.position, wanted);
    return {at: chosen.position, steps: moments.map(each => ({x: each.time, ...each.means[means.indexOf(chosen)]}))};
  },
};
const ALONG_AXIS = {
  x: quantity => quantity.axis, held: () => 't',
  choices: moments => moments.map(each => each.time).reverse(),
  cut: (moments, wanted) => {
    const {time, means} = nearest(moments.filter(isMeasured), each => each.time, wanted);
    return {at: time, steps: means.filter(mean => mean.position != null).map(mean => ({x: mean.position, ...mean}))};
  },
};

const linear = range => ({at: value => value, axis: range});

/** A vertical scale for some means. It cuts the wide intervals of a few runs, which would flatten the curves. */
function observedScale(means, isSpectrum) {
  const [least, most] = [Math.min, Math.max].map(pick => means.map(mean => mean.value).reduce((a, b) => pick(a, b)));
  const within = (from, to) => means.flatMap(mean => [mean.low, mean.value, mean.high])
    .filter(value => value != null).map(value => Math.max(from, Math.min(to, value)));
  // A logarithmic axis has no place for a spectrum that vanishes to rounding.
  if (isSpectrum && least > 1e-9 * most) {
    const ends = within(least / 3, most * 3);
    const {at, axis} = logarithmic([Math.min, Math.max].map(pick => ends.reduce((a, b) => pick(a, b))));
    return {axis, at: value => at(Math.max(0, value))};
  }
  const room = (most - least) / 2 || Infinity;
  return linear(holding(least || most ? within(least - room, most + room) : [0, 0.9], 0.002));
}

function observedDrawing(quantity, way, wanted, points) {
  const held = at => at == null ? '' : `${way.held(quantity)} = ${digits(at, 4)}`;
  const curves = points.filter(point => quantity.moments.has(point)).map(point => {
    const {at, steps} = way.cut(quantity.moments.get(point), wanted);
    // Points differ in their times and positions, so each says where it has only a nearby one.
    return {steps, key: {...curveKey(point), name: point.label + (held(at) === held(wanted) ? '' : ', ' + held(at))}};
  });
  const x = way.x(quantity), lacking = points.length - curves.length;
  const words = {
    title: `${quantityName(quantity)} against ${x}` + (wanted == null ? '' : ' at ' + held(wanted)),
    about: lacking ? [`This page has no values for ${lacking} of the ticked points.`] : [],
  };
  if (quantity.quantity === 'density_contrast' && points.some(point => !point.hasParticles)) {
    words.about.push('At N = ∞ it is the variance of the density: the limit of (contrast − 1) over the mean count of a cell.');
  }
  const all = curves.flatMap(curve => curve.steps), known = all.filter(step => step.value != null);
  if (!known.length) return {...words, plot: () => ({height: 0, grid: []})};

  const xs = distinct(all.map(step => step.x));
  const across = x === 'k' && xs.every(k => k > 0) ? logarithmic(xs) : linear(x === 'time' ? {max: Math.max(...xs) || 1} : {scale: true});
  const up = observedScale(known, quantity.axis === 'k');
  const height = value => value == null ? null : Math.max(up.axis.min, Math.min(up.axis.max, up.at(value)));
  const isCut = known.some(step => [step.low, step.high].some(end => end != null && height(end) !== up.at(end)));
  if (isCut) words.about.push('Some intervals reach beyond the axis.');
  const series = curves.flatMap(({key, steps}) => {
    const edge = name => steps.map(step => [across.at(step.x), height(step[name])]);
    const dotted = way === ALONG_AXIS ? {symbol: 'circle', showAllSymbol: true, symbolSize: 5} : loneDots(edge('value'));
    return [line(key, edge('value'), {}, dotted), band(key, edge('low'), edge('high'))];
  });
  return {
    ...words, legend: curves.map(curve => curve.key),
    plot: () => ({x, y: quantityName(quantity), xAxis: axis(across.axis), yAxis: axis(up.axis), series}),
  };
}

/** Adds a figure that follows the ticks, with a menu for the time or the position that it holds fixed. */
function observedFigure(parent, quantity, way) {
  const name = ['observed', quantity.quantity, ...(quantity.axis ? [quantity.axis, way.x(quantity)] : [])].join('-');
  const draw = figure(parent, name, OVER_RUNS);
  const bar = section('figure-' + name).insertAdjacentElement('beforeend', element('div', {className: 'controls'}));
  const longest = [...quantity.moments.values()].map(moments => moments.filter(isMeasured))
    .reduce((best, each) => each.at(-1).time > best.at(-1).time ? each : best);
  let points, wanted;
  const redraw = () => points && draw(observedDrawing(quantity, way, wanted, points));
  if (quantity.axis) {
    menu(bar, way.held(quantity), way.choices(longest), value => digits(value, 4), value => { wanted = value; redraw(); }, name);
  }
  withTicked(chosen => { points = chosen; redraw(); });
}

function drawObservables() {
  const parent = section('observables');
  const quantities = groupBy(drawn.flatMap(point => point.observed.map(curve => ({point, curve}))),
    ({curve}) => curve.quantity + ' ' + curve.axis).map(group => ({
    quantity: group[0].curve.quantity, axis: group[0].curve.axis,
    moments: new Map(group.map(({point, curve}) => [point, momentsOf(curve)]).filter(([, moments]) => moments.some(isMeasured))),
  }));
  tickBoxes(parent);
  const figures = quantities.filter(each => each.moments.size).sort((a, b) => Boolean(b.axis) - Boolean(a.axis))
    .flatMap(quantity => (quantity.axis ? [ALONG_AXIS, AGAINST_TIME] : [AGAINST_TIME]).map(way => [quantity, way]));
  // Profiles are many, so they come last: first those across walls, and at the very end their courses in time.
  const rank = ([{quantity, axis}, way]) => !quantity.startsWith('profile_') ? 0
    : (way === ALONG_AXIS ? 1 : 3) + !quantities.some(each => each.quantity === 'turns_' + axis);
  figures.sort((a, b) => rank(a) - rank(b) || (rank(a) && a[0].axis.localeCompare(b[0].axis)));
  const frames = row(parent);
  const drawAll = some => some.forEach(([quantity, way]) => observedFigure(frames, quantity, way));
  drawAll(figures.slice(0, MOST_OBSERVED_FIGURES));
  if (figures.length > MOST_OBSERVED_FIGURES) {
    const more = add(parent, 'button', {}, `Draw the other ${counted(figures.length - MOST_OBSERVED_FIGURES, 'figure')}`);
    more.onclick = () => {
      more.remove();
      drawAll(figures.slice(MOST_OBSERVED_FIGURES));
    };
  }
  const empty = quantities.filter(each => !each.moments.size).map(quantityName);
  if (empty.length) hint(parent, `No time has a mean of ${empty.join(', ')}; series.csv says why.`);
}
