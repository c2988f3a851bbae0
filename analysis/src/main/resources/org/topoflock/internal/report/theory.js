// Figures against the macroscopic model: convergence in N, and measured against predicted.

const MOST_POINTS_NAMED = 18;

function convergenceDrawing(fit, title, y) {
  const sizes = fit.sizes.filter(size => size.value.value > 0);
  const others = fit.sizes.filter(size => !sizes.includes(size)).map(size => size.particles);
  const all = fit.sizes.map(size => size.particles);
  const across = logarithmic(all);
  const scale = logarithmic(sizes.flatMap(({value: {value, low, high}}) => [value, low > 0 || low == null ? low : value / 3, high]));
  const curve = law => Array.from({length: 41}, (_, i) => all[0] * (all.at(-1) / all[0]) ** (i / 40))
    .filter(n => law(n) > 0).map(n => [across.at(n), scale.at(law(n))]);
  const legend = [], series = [];
  for (const [fitted, name, color] of [[true, 'measured', INK], [false, 'not in the power law', GREY]]) {
    const items = sizes.filter(size => size.fitted === fitted).map(size =>
      ({x: across.at(size.particles), estimate: size.value, tip: `N = ${size.particles}\n${interval(size.value)}`}));
    if (!items.length) continue;
    legend.push({name, color, mark: 'circle'});
    series.push(...dots(legend.at(-1), items, {scale}));
  }
  const {exponent, prefactor} = fit.law;
  if (exponent.value != null) {
    legend.push({name: `power law, α = ${interval(exponent)}`, color: colour(1)});
    series.push(line(legend.at(-1), curve(n => prefactor * n ** -exponent.value)));
  }
  const {a, b} = fit.offset;
  if (a.value != null) {
    legend.push({name: `a/N + b, b = ${digits(b.value, 2)}`, color: colour(2), dash: DASHED});
    series.push(line(legend.at(-1), curve(n => a.value / n + b.value)));
  }
  return {
    title, legend,
    about: [fit.label, ...(others.length ? [`No value above zero to draw at N = ${others.join(', ')}.`] : [])],
    plot: () => ({x: 'N', y, xAxis: axis(across.axis), yAxis: axis(scale.axis), series}),
  };
}

function drawConvergence() {
  const parent = section('convergence');
  const fits = data.convergence.filter(fit => fit.sizes.some(size => size.value.value > 0));
  if (!fits.length) {
    hint(parent, 'A figure needs mills whose yaw rate exceeds theory, at two or more values of N.');
    return;
  }
  const bar = controls(parent);
  const pair = row(parent);
  const bars = ', with 95% intervals. A bar that ends in an arrow reaches zero.';
  const bias = figure(pair, 'bias', 'The mean over runs' + bars);
  const spread = figure(pair, 'spread', 'The standard deviation between runs' + bars);
  menu(bar, 'Family', groupBy(fits, fit => fit.label), family => family[0].label, family => {
    const show = (draw, quantity, title, y) => {
      const fit = family.find(each => each.quantity === quantity);
      draw(fit ? convergenceDrawing(fit, title, y)
        : {title, about: [family[0].label, 'Nothing to draw: see the table.'], plot: () => ({height: 0, grid: []})});
    };
    show(bias, 'bias', 'The yaw rate’s excess over theory against N', 'excess yaw rate');
    show(spread, 'spread', 'The yaw rate’s spread against N', 'spread of the yaw rate');
  });
}

/** Adds a figure of measured against predicted. Of more points than a legend can name, it names the ticked ones. */
function agreementFigure(parent, name, meaning, caption, measures) {
  const draw = figure(parent, name, caption + ' Bars are 95% intervals.');
  const across = holding(measures.flatMap(each => [each.predicted, each.measured.value]));
  const up = holding(measures.flatMap(each => [each.predicted, ...Object.values(each.measured)]));
  const diagonal = {name: 'as predicted', color: SOFT, dash: DASHED};
  const rest = {name: 'other points', color: GREY, mark: 'circle'};
  const show = named => {
    const keyOf = each => named.includes(each.point) ? each.point.key : rest;
    const groups = groupBy(measures, keyOf).sort((a, b) => (keyOf(b[0]) === rest) - (keyOf(a[0]) === rest));
    const series = groups.flatMap(group => dots(keyOf(group[0]), group.map(each => ({
      x: each.predicted, estimate: each.measured,
      tip: `${each.point.label}\n${interval(each.measured)} against ${digits(each.predicted)}`,
    }))));
    draw({
      title: `The ${meaning} against theory`, legend: [...groups.map(group => keyOf(group[0])), diagonal],
      plot: () => ({
        x: 'predicted ' + meaning, y: 'measured ' + meaning, xAxis: axis(across), yAxis: axis(up),
        series: [line(diagonal, [across.min, across.max].map(x => [x, x])), ...series],
      }),
    });
  };
  if (measures.length <= MOST_POINTS_NAMED) return show(finished);
  hint(section('figure-' + name), 'The points ticked under Order are named.');
  withTicked(show);
}

/** Mills turn either way, and the figure shows how fast. */
function unsigned(measure) {
  const {value, low, high} = measure.measured;
  const flip = x => x == null ? null : -x;
  return measure.predicted >= 0 ? measure
    : {...measure, predicted: -measure.predicted, measured: {value: -value, low: flip(high), high: flip(low)}};
}

function drawAgreement() {
  const all = finished.flatMap(point => point.agreement.map(measure => ({...unsigned(measure), point})));
  if (!all.length) hint(section('agreement'), 'No run held a state for which theory predicts a figure.');
  const frames = row(section('agreement'));
  for (const [quantity, meaning, caption] of [
    ['yaw_rate', 'yaw rate', 'How fast the mean heading turns, either way, averaged over runs.'],
    ['wave_speed', 'wave speed', 'How fast the twist travels, either way, averaged over runs.'],
    ['twisted_gop', 'GOP of the twist', 'The global order parameter on the first plateau, averaged over runs.'],
    ['flock_gop', 'GOP of the flock', 'The global order parameter of a settled flock, averaged over runs.'],
  ]) {
    const measures = all.filter(each => each.quantity === quantity);
    if (measures.length) agreementFigure(frames, quantity.replace('_', '-'), meaning, caption, measures);
  }
}

/** Lists the warnings about the parameters, and points to them wherever else the page cites theory. */
function listWarnings() {
  if (!data.warnings.length) return;
  add(section('agreement'), 'div', {id: 'warnings'},
    element('h3', {}, 'Warnings about these parameters'),
    element('ul', {}, ...data.warnings.map(text => element('li', {}, text))));
  for (const id of ['findings', 'stability', 'convergence']) {
    hint(section(id), 'Before comparing with theory, see ',
      element('a', {href: '#warnings'}, counted(data.warnings.length, 'warning')), ' about these parameters under Agreement.');
  }
}
