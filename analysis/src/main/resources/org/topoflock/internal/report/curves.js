// Figures of time: the ensemble's order, survival and cumulative incidence.

const unpack = steps => steps.map(([time, value, low, high, censored]) => ({time, value, low, high, censored}));
const curveKey = point => ({...point.key, mark: null});

const ticked = new Set(choices.ticked ? drawn.filter(point => choices.ticked.includes(point.label)) : firstChoice());
const tickFollowers = [];

/** Calls back with the ticked points, now and whenever they change. */
function withTicked(follow) {
  tickFollowers.push(() => follow(drawn.filter(point => ticked.has(point))));
  tickFollowers.at(-1)();
}

/** The corners of a staircase through one edge of a curve's steps. */
function stairs(steps, edge, start) {
  const corners = [[0, start]];
  for (const step of steps) {
    corners.push([step.time, corners.at(-1)[1]], [step.time, step[edge] ?? step.value]);
  }
  return corners;
}

function staircase(key, packed, start) {
  const steps = unpack(packed);
  return [
    line(key, stairs(steps, 'value', start)),
    band(key, stairs(steps, 'low', start), stairs(steps, 'high', start)),
    marks(key, steps.filter(step => step.censored).map(step => [step.time, step.value]), {symbol: 'rect', symbolSize: [2, 11]}),
  ];
}

function orderDrawing(points) {
  const steps = points.flatMap(point => unpack(point.figure.gop));
  const end = steps.reduce((latest, step) => Math.max(latest, step.time), 0) || 1;
  const curves = points.flatMap(point => {
    const own = unpack(point.figure.gop);
    const edge = name => own.map(step => [step.time, step[name]]);
    return [
      line(point.key, edge('value'), {width: 2.6}, {z: 5, symbol: own.length > 1 ? 'none' : 'circle'}),
      band(point.key, edge('low'), edge('high')),
      ...point.figure.traces.map(values => line(point.key, own.map((step, j) => [step.time, values[j]]), {width: 0.7, opacity: 0.45})),
    ];
  });
  const steady = points.filter(point => point.kappa != null);
  const kappas = groupBy(steady.length ? steady : points, point => point.kappa).map(group => group[0]);
  const levels = kappas.flatMap((point, i) => gopLevels(point).slice(0, i ? 2 : 3)
    .map((key, j) => kappas.length > 1 && j < 2 ? {...key, color: point.key.color} : key));
  const heights = [...steps.flatMap(step => [step.low, step.high]), ...points.flatMap(point => point.figure.traces.flat()),
    ...levels.map(key => key.height)];
  return {
    title: 'The global order parameter (GOP) against time',
    about: [kappas.length > 1 && 'The theory’s levels for each κ have the colour of its first point.',
      steady.length < points.length && 'The theory has no levels for a κ that changes.'].filter(Boolean),
    legend: [...points.map(curveKey), ...kappas.slice(0, 1).flatMap(gopLevels)],
    plot: () => ({
      height: 350, x: 'time', y: 'GOP',
      xAxis: axis({max: end}), yAxis: axis({...gopAxis(heights), interval: 0.1}),
      series: [...curves, ...levels.map(key => level(key, end))],
    }),
  };
}

function survivalDrawing(points, clock, title, y) {
  return {
    title, legend: points.map(curveKey),
    plot: () => ({
      x: 'time', y, xAxis: axis(), yAxis: axis(SHARE),
      series: points.flatMap(point => staircase(point.key, point.figure.survival[clock], 1)),
    }),
  };
}

/** Adds a box for each point. All the page's sets of boxes show the same ticks. */
function tickBoxes(parent) {
  const chips = add(parent, 'div', {className: 'controls chips'});
  for (const point of drawn.length > 1 ? drawn : []) {
    const box = element('input', {type: 'checkbox', autocomplete: 'off'});
    withTicked(() => box.checked = ticked.has(point));
    box.style.accentColor = point.key.color;
    add(chips, 'label', {}, box, point.label);
    box.onchange = () => {
      ticked[box.checked ? 'add' : 'delete'](point);
      remember({ticked: [...ticked].map(each => each.label)});
      tickFollowers.forEach(follow => follow());
    };
  }
}

function drawCurves() {
  tickBoxes(section('order'));
  if (drawn.length < finished.length) {
    hint(section('order'), `Curves are drawn for ${drawn.length} of the ${data.pointsInAll} points; `
      + 'survival.csv and incidence.csv have them all.');
  }
  const order = figure(section('order'), 'order',
    'The median of the first 100 runs (thick), their 10th to 90th percentiles (shaded) and the first few runs (thin). '
    + 'A line ends with its run, and the median with the first run that stopped early. '
    + 'Runs with few neighbours stay below the levels of the macroscopic theory.');
  const pair = row(section('persistence'));
  const caption = 'Kaplan–Meier curves with pointwise 95% bands. Ticks are censored runs.';
  const persistence = figure(pair, 'persistence', caption);
  const transition = figure(pair, 'transition-time', caption);
  withTicked(points => {
    order(orderDrawing(points));
    persistence(survivalDrawing(points, 'persistence_time', 'Persistence time', 'share still on the plateau'));
    transition(survivalDrawing(points, 'transition_time', 'Transition time', 'share still in the first state'));
  });
}

function incidenceDrawing({label, figure: {incidence}}) {
  return {
    title: 'When runs arrive in their second state', about: [label],
    legend: Object.keys(incidence).map(transitionKey),
    plot: () => ({
      height: 280, x: 'time', y: 'cumulative incidence', xAxis: axis(), yAxis: axis(SHARE),
      series: Object.entries(incidence).flatMap(([kind, steps]) => staircase(transitionKey(kind), steps, 0)),
    }),
  };
}

function drawIncidence(parent) {
  const kinds = point => Object.keys(point.figure.incidence).length;
  const points = drawn.filter(kinds).sort((a, b) => kinds(b) - kinds(a));
  if (!points.length) return;
  const bar = controls(parent);
  const draw = figure(parent, 'incidence',
    'Aalen–Johansen curves with pointwise 95% bands. Each counts the runs of every path that begins with its two states.');
  menu(bar, 'Point', points, point => point.label, point => draw(incidenceDrawing(point)));
}
