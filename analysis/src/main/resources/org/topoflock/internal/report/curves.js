// Figures of time: the ensemble's order, survival and cumulative incidence.

const drawn = data.points.filter(point => point.figure);
const unpack = steps => steps.map(([time, value, low, high, censored]) => ({time, value, low, high, censored}));

/** The corners of a staircase through one edge of a curve's steps. */
function stairs(steps, edge, start, end) {
  const corners = [[0, start]];
  for (const step of steps) {
    corners.push([step.time, corners.at(-1)[1]], [step.time, step[edge] ?? step.value]);
  }
  return [...corners, [end ?? corners.at(-1)[0], corners.at(-1)[1]]];
}

function staircase(name, color, packed, start, end) {
  const steps = unpack(packed);
  return [
    line(name, color, stairs(steps, 'value', start, end)),
    band(name, color, stairs(steps, 'low', start, end), stairs(steps, 'high', start, end)),
    {
      type: 'scatter', name, color, symbol: 'rect', symbolSize: [2, 11],
      data: steps.filter(step => step.censored).map(step => [step.time, step.value]),
    },
  ];
}

function orderOption(points, width) {
  const series = points.flatMap((point, i) => {
    const steps = unpack(point.figure.gop);
    const edge = name => steps.map(step => [step.time, step[name]]);
    const trace = values => steps.map((step, j) => [step.time, values[j]]);
    return [
      line(point.label, colour(i), edge('value'), {width: 2.6}, {z: 5}),
      band(point.label, colour(i), edge('low'), edge('high')),
      ...point.figure.traces.map(values => line(point.label, colour(i), trace(values), {width: 0.7, opacity: 0.45})),
    ];
  });
  const kappas = groupBy(points, point => point.kappa).map(group => group[0]);
  // With several κ, each pair of levels takes the colour of its first point, and one pair is named.
  const theory = kappas.flatMap((point, i) => {
    const color = kappas.length > 1 ? colour(points.indexOf(point)) : SOFT;
    return [[point.twistedGop, i ? '' : 'twisted', color], [point.flockGop, i ? '' : 'flock', color]];
  });
  const highest = points.flatMap(point => unpack(point.figure.gop).map(step => step.high));
  const top = Math.max(0.3, ...highest, ...theory.map(level => level[0]));
  return {
    ...layout(points.map(point => point.label), width, {right: 66}),
    xAxis: xAxis('time', {max: 'dataMax'}),
    yAxis: yAxis('global order parameter', {min: 0.2, max: Math.ceil(top * 10) / 10, interval: 0.1}),
    series: [...series, {type: 'line', markLine: levels([[0.25, 'disorder'], ...theory])}],
  };
}

function survivalOption(points, clock, meaning, width) {
  return {
    ...layout(points.map(point => point.label), width),
    xAxis: xAxis('time'),
    yAxis: yAxis(meaning, {min: 0, max: 1, interval: 0.25}),
    series: points.flatMap((point, i) => staircase(point.label, colour(i), point.figure.survival[clock], 1)),
  };
}

function evenlySpaced(points, most) {
  const count = Math.min(most, points.length);
  return Array.from({length: count}, (_, i) => points[Math.round(i * (points.length - 1) / Math.max(1, count - 1))]);
}

/** Four points to start with. Without one where no run ended, the longest lives would go unseen. */
function firstChoice() {
  const ending = drawn.filter(point => point.events > 0);
  const lasting = evenlySpaced(drawn.filter(point => point.events === 0), Math.max(1, 4 - ending.length));
  return [...evenlySpaced(ending, 4 - lasting.length), ...lasting];
}

function drawCurves() {
  const chosen = new Set(firstChoice());
  const chips = add(section('order'), 'div', {className: 'controls chips'});
  if (drawn.length < data.pointsInAll) {
    hint(section('order'), `Curves are drawn for ${drawn.length} of the ${data.pointsInAll} points; `
      + 'survival.csv and incidence.csv have them all.');
  }
  const order = figure(section('order'), 'order', 440,
    'The median of the first 100 runs (thick), their 10th to 90th percentiles (shaded) and the first few runs (thin). '
    + 'Dashed: the levels of the macroscopic model, which runs with few neighbours stay below.');
  const pair = row(section('persistence'));
  const persistence = figure(pair, 'persistence', 400,
    'Persistence at the points chosen above: Kaplan–Meier curves with pointwise 95% bands. Ticks are censored runs.');
  const transition = figure(pair, 'transition-time', 400, 'The same for the transition time.');
  const redraw = () => {
    const points = drawn.filter(point => chosen.has(point));
    order(width => orderOption(points, width));
    persistence(width => survivalOption(points, 'persistence_time', 'share still on the plateau', width));
    transition(width => survivalOption(points, 'transition_time', 'share still in the first state', width));
  };
  for (const point of drawn.length > 1 ? drawn : []) {
    const label = add(chips, 'label');
    const box = add(label, 'input', {type: 'checkbox', checked: chosen.has(point)});
    label.append(' ' + point.label);
    box.onchange = () => {
      chosen[box.checked ? 'add' : 'delete'](point);
      redraw();
    };
  }
  redraw();
}

function drawIncidence(parent) {
  const kinds = point => Object.keys(point.figure.incidence);
  const points = drawn.filter(point => kinds(point).length).sort((a, b) => kinds(b).length - kinds(a).length);
  if (!points.length) return;
  const bar = controls(parent);
  const draw = figure(parent, 'incidence', 360,
    'When the runs arrive in their second state: Aalen–Johansen curves with pointwise 95% bands.');
  menu(bar, 'Point', points, point => point.label, point => draw(width => ({
    ...layout(kinds(point), width),
    xAxis: xAxis('time · ' + point.label, {max: 'dataMax'}),
    yAxis: yAxis('cumulative incidence', {min: 0, max: 1, interval: 0.25}),
    series: kinds(point).flatMap((kind, i) =>
      staircase(kind, colour(i), point.figure.incidence[kind], 0, unpack(point.figure.gop).at(-1).time)),
  })));
}
