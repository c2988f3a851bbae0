// Figures against the macroscopic model: convergence in N, and measured against predicted.

function convergenceOption(fit, meaning, width) {
  const sizes = fit.sizes.filter(size => size.value.value > 0);
  const all = fit.sizes.map(size => size.particles);
  const [first, last] = [all[0] / 1.08, all.at(-1) * 1.08];
  const across = logarithmic(all);
  const curve = law => Array.from({length: 41}, (_, i) => first * (last / first) ** (i / 40))
    .filter(n => law(n) > 0).map(n => [across.at(n), scale.at(law(n))]);
  const scale = logarithmic(sizes.flatMap(size => [size.value.value, size.value.high, Math.max(size.value.low, size.value.value / 4)]));
  const items = fitted => sizes.filter(size => size.fitted === fitted).map(size =>
    ({x: across.at(size.particles), estimate: size.value, tip: `N = ${size.particles}\n${interval(size.value)}`}));
  const series = dots('measured', colour(0), items(true), {scale});
  if (items(false).length) series.push(...dots('not in the power law', GREY, items(false), {scale}));
  const {exponent, prefactor} = fit.law;
  if (exponent.value != null) {
    series.push(line(`power law, α = ${interval(exponent)}`, colour(1), curve(n => prefactor * n ** -exponent.value)));
  }
  const {a, b} = fit.offset;
  if (a.value != null) {
    series.push(line(`a/N + b, b = ${digits(b.value, 2)}`, colour(2), curve(n => a.value / n + b.value),
      {type: 'dashed', width: 1.4}));
  }
  return {
    ...layout(distinct(series.map(each => each.name)), width),
    xAxis: xAxis('N', across.axis),
    yAxis: axis(meaning, 52, scale.axis),
    series,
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
  const bias = figure(pair, 'bias', 380, 'The mean excess of the yaw rate over theory, with 95% intervals.');
  const spread = figure(pair, 'spread', 380, 'The standard deviation between runs, with 95% intervals.');
  const absent = {title: {text: 'Not measured: see the table', left: 'center', top: 'middle',
    textStyle: {color: SOFT, fontSize: 13, fontWeight: 400}}};
  menu(bar, 'Family', groupBy(fits, fit => fit.label), family => family[0].label, family => {
    const show = (draw, quantity, meaning) => {
      const fit = family.find(each => each.quantity === quantity);
      draw(width => fit ? convergenceOption(fit, meaning, width) : absent);
    };
    show(bias, 'bias', 'excess yaw rate');
    show(spread, 'spread', 'spread of the yaw rate');
  });
}

function agreementOption(measures, meaning, width) {
  const values = measures.flatMap(each => [each.predicted, each.measured.value]);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const span = Math.max(most - least, most / 10, 1e-9);
  const step = [1, 2, 5, 10].map(m => m * 10 ** Math.floor(Math.log10(span / 4))).find(s => s >= span / 4);
  const range = {
    min: Math.max(least < 0 ? -Infinity : 0, step * Math.floor(least / step - 0.2)),
    max: step * Math.ceil(most / step + 0.2), interval: step,
  };
  const kappas = distinct(data.points.map(point => point.kappa)).sort((a, b) => a - b);
  const few = kappas.length <= PALETTE.length;
  const groups = few ? groupBy(measures, each => each.point.kappa) : [measures];
  const name = group => few ? `κ = ${group[0].point.kappa}` : 'all κ';
  const color = group => colour(few ? kappas.indexOf(group[0].point.kappa) : 0);
  return {
    ...layout(groups.map(name), width),
    xAxis: xAxis('predicted ' + meaning, range),
    yAxis: yAxis('measured ' + meaning, range),
    series: [
      line('', SOFT, [[range.min, range.min], [range.max, range.max]], {type: 'dashed', width: 1}),
      ...groups.flatMap(group => dots(name(group), color(group), group.map(each => ({
        x: each.predicted, estimate: each.measured,
        tip: `${each.point.label}\n${interval(each.measured)} against ${digits(each.predicted)}`,
      })))),
    ],
  };
}

/** Mills turn either way, and the figure shows how fast. */
function unsigned(measure) {
  const {value, low, high} = measure.measured;
  const flip = x => x == null ? null : -x;
  return measure.predicted >= 0 ? measure
    : {...measure, predicted: -measure.predicted, measured: {value: -value, low: flip(high), high: flip(low)}};
}

function drawAgreement() {
  const all = data.points.flatMap(point => point.agreement.map(measure => ({...unsigned(measure), point})));
  const panels = [['yaw_rate', 'yaw rate'], ['wave_speed', 'wave speed'], ['_gop', 'GOP level']]
    .map(([suffix, meaning]) => ({meaning, measures: all.filter(each => each.quantity.endsWith(suffix))}))
    .filter(panel => panel.measures.length);
  if (!panels.length) hint(section('agreement'), 'No run held a state for which theory predicts a figure.');
  const frames = row(section('agreement'));
  // Every frame must exist before one is drawn, since they share the width.
  const draws = panels.map(({meaning}) => figure(frames, meaning.toLowerCase().replace(' ', '-'), 360,
    `The ${meaning} at each point. Theory holds on the dashed line.`));
  panels.forEach(({meaning, measures}, i) => draws[i](width => agreementOption(measures, meaning, width)));
}
