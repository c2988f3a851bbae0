// One run in full: the paper's panel of indicators, and its roll curves on a time slider.

const ALONG = {x: {name: 'along x', color: colour(1)}, y: {name: 'along y', color: colour(2)}, z: {name: 'along z', color: colour(0)}};
const STATE_COLOURS = {flock: '#bfe5d6', mill: '#c3ddef', helix: '#f8e0ae', generalized: '#ebcfe0', disordered: '#e3d2c3'};
const MODES = {
  polarization: {name: 'polarization', color: GREY},
  mode1_amplitude: {name: 'leading mode', color: colour(6)},
  mode2_amplitude: {name: 'runner-up', color: colour(4)},
};
const LEAST_ORDER = {name: 'least order', color: '#dfe3e8', mark: 'area'};
const PERSISTENCE_ENDS = {name: 'persistence ends', color: colour(3)};

const moment = time => digits(time, 5);
const identity = run => `Run ${run.id} · seed ${run.panel.seed} · ${run.point}`;

/** Where small plots go: in rows of three, or of two in a narrow window. */
function smallPlots(count, width, top, heightAt) {
  const columns = width < 560 ? 2 : 3, cell = (width - 20) / columns, height = heightAt(cell - 44);
  return Array.from({length: count}, (_, i) =>
    ({left: 50 + cell * (i % columns), width: cell - 44, top: top + (height + 58) * Math.floor(i / columns), height}));
}

const headingOf = (text, box) => write([text], box.left, box.top - 22, {fontSize: 12, fontWeight: 'bold'});
const bottomOf = boxes => boxes.at(-1).top + boxes.at(-1).height + 25;

function indicatorPlots(run) {
  const byAxis = prefix => Object.entries(ALONG).map(([name, key]) => [prefix + name, key]);
  const turns = byAxis('turns_').filter(([column]) => run.panel.series[column]);
  const unit = {min: 0, max: 1, interval: 0.5};
  const angle = turns => ({
    min: 0, max: turns * Math.PI, interval: turns * Math.PI / 2,
    axisLabel: {formatter: value => ['0', 'π/2', 'π', '3π/2', '2π'][Math.round(2 * value / Math.PI)]},
  });
  return [
    {title: 'global order parameter (GOP)', range: gopAxis([...run.panel.series.gop, 1]), curves: [['gop', {color: INK}]]},
    {title: 'pitch', range: angle(1), curves: [['pitch', {color: INK}]]},
    {title: 'yaw', range: angle(2), curves: [['yaw', {color: INK}]], wraps: true},
    {title: 'twist modes', range: unit, curves: Object.entries(MODES)},
    {title: 'centre distance d', range: unit, curves: byAxis('d_')},
    {title: 'mean radius r̄', range: unit, curves: byAxis('r_')},
    {title: 'winding w', range: {minInterval: 1, splitNumber: 3}, curves: byAxis('w_'), dotted: true},
    ...(turns.length ? [{title: 'turns between walls', range: {splitNumber: 3}, curves: turns, gaps: true}] : []),
    ...(run.panel.series.defects ? [
      {title: 'defects', range: {min: 0, minInterval: 1, splitNumber: 3}, curves: [['defects', {color: INK}]], gaps: true},
      // Parities are mostly 0 or 1, so equal lines would hide each other.
      {title: 'parity: odd loops', range: unit, curves: byAxis('odd_'), gaps: true, widths: [5, 3, 1.5]},
    ] : []),
  ];
}

function stateStrip(spans, pixelsPerTime) {
  const areas = spans.map(({state, start, end}) => [{
    name: (end - start) * pixelsPerTime > textWidth(state) + 4 ? state : '', xAxis: start,
    itemStyle: {color: STATE_COLOURS[state.replace(/\(.*/, '')] ?? '#e6e9ed', opacity: 1, borderColor: '#fff', borderWidth: 1},
  }, {xAxis: end}]);
  return {type: 'line', markArea: {silent: true, label: {position: 'inside', color: INK}, data: areas}};
}

function panelPlot(run, width) {
  const {panel} = run;
  const times = panel.series.time;
  const end = times.at(-1) || 1;
  const plots = indicatorPlots(run);
  // The GOP lies across the top, under the strip of states.
  const wide = {left: 50, width: width - 64};
  const boxes = [{...wide, top: 60, height: 150}, ...smallPlots(plots.length - 1, width, 268, () => 120)];
  const least = panel.minGopTime == null ? undefined : {silent: true, itemStyle: {color: LEAST_ORDER.color, opacity: 0.8},
    data: [[-1, 1].map(side => ({xAxis: Math.max(0, Math.min(end, panel.minGopTime + side * end / 80))}))]};
  const on = i => ({xAxisIndex: i + 1, yAxisIndex: i + 1});
  const series = plots.flatMap((plot, i) => [
    ...plot.curves.map(([column, key], rank) => {
      const points = panel.series[column].flatMap((value, j, values) => {
        const wrapped = plot.wraps && Math.abs(value - values[j - 1]) > Math.PI;
        return [...(wrapped ? [[times[j], null]] : []), [times[j], value]];
      });
      return plot.dotted || times.length === 1
        ? marks(key, points.filter(point => point[1] != null), {symbol: 'circle', symbolSize: 7 - 2 * rank, ...on(i)})
        : line(key, points, {width: plot.widths?.[rank] ?? 1.7}, {...on(i), ...(plot.gaps && loneDots(points))});
    }),
    {type: 'line', markArea: least, ...on(i)},
  ]);
  if (!panel.persistence.censored) {
    const {min, max} = plots[0].range;
    series.push(line(PERSISTENCE_ENDS, [min, max].map(height => [panel.persistence.time, height]), {width: 1.2}, on(0)));
  }
  return {
    height: bottomOf(boxes), x: 'time',
    labels: plots.map((plot, i) => headingOf(plot.title, boxes[i])),
    grid: [{...wide, top: 8, height: 22}, ...boxes],
    xAxis: [{show: false, min: 0, max: end},
      ...boxes.map((box, i) => axis({gridIndex: i + 1, splitNumber: Math.min(8, Math.round(box.width / 60)), ...between(0, end)}))],
    yAxis: [{show: false, min: 0, max: 1}, ...plots.map((plot, i) => axis({gridIndex: i + 1, ...plot.range}))],
    series: [stateStrip(panel.spans, wide.width / end), ...series, ...gopLevels(run).map(key => level(key, end, on(0)))],
  };
}

function panelDrawing(run) {
  const {spans, persistence, transition, flocking, minGopTime, series} = run.panel;
  const stated = ({time, censored}) => censored ? 'not reached by ' + moment(time) : moment(time);
  return {
    title: 'A single run: ' + run.name,
    about: [
      identity(run),
      `Persistence time ${stated(persistence)}; transition time ${stated(transition)}; flocking time ${stated(flocking)}; `
      + `${minGopTime == null ? '' : `least order at ${moment(minGopTime)}; `}last sample at ${moment(series.time.at(-1))}.`,
      `States: ${spans.map(span => `${span.state} from ${moment(span.start)} to ${moment(span.end)}`).join('; ')}.`,
    ],
    legend: [...gopLevels(run), ...(persistence.censored ? [] : [PERSISTENCE_ENDS]), ...(minGopTime == null ? [] : [LEAST_ORDER]),
      ...Object.values(MODES), ...Object.values(ALONG)],
    plot: width => panelPlot(run, width),
  };
}

function rollDrawing(run, frame) {
  const circle = Array.from({length: 73}, (_, i) => [Math.cos(i * Math.PI / 36), Math.sin(i * Math.PI / 36)]);
  const squares = Object.keys(ALONG).map((_, i) => axis({gridIndex: i, min: -1, max: 1, interval: 1}));
  const series = Object.entries(ALONG).flatMap(([name, key], i) => {
    const flat = frame.curves[name];
    const points = Array.from({length: flat.length / 2}, (_, j) => [flat[2 * j] / 100, flat[2 * j + 1] / 100]);
    const on = {xAxisIndex: i, yAxisIndex: i};
    const closing = run.panel.series['turns_' + name] ? [] : points.slice(0, 1);
    return [
      line({color: GREY, dash: DASHED}, circle, {}, on),
      line(key, [...points, ...closing], {width: 1.7}, {...on, symbol: 'circle', symbolSize: 4, showAllSymbol: true}),
    ];
  });
  const plot = width => {
    const grid = smallPlots(3, width, 26, room => Math.min(230, room))
      .map(box => ({...box, left: box.left + (box.width - box.height) / 2, width: box.height}));
    return {
      height: bottomOf(grid), x: 'cos of the roll', y: 'sin of the roll', grid, xAxis: squares, yAxis: squares, series,
      labels: Object.values(ALONG).map((key, i) => headingOf(key.name, grid[i])),
    };
  };
  return {title: 'The roll-polarization curves at t = ' + moment(frame.time), about: [identity(run)], plot};
}

function drawRuns() {
  const parent = section('runs');
  const bar = controls(parent);
  const panel = figure(parent, 'run',
    'Of the runs that took this path at this point, the one with the middle persistence time. The strip shows its states.');
  const command = element('code');
  hint(parent, 'To see it: ', command);
  const player = controls(parent);
  const play = add(player, 'button', {}, 'Play');
  const slider = add(player, 'input', {type: 'range', min: 0, autocomplete: 'off', ariaLabel: 'time'});
  const roll = figure(parent, 'roll', 'A twist circles the origin, and a flock is a dot near the circle.');
  let shown, timer;
  const show = () => roll(rollDrawing(shown, shown.panel.frames[slider.value]));
  const pause = () => {
    timer = clearInterval(timer);
    play.textContent = 'Play';
  };
  slider.oninput = show;
  play.onclick = () => {
    if (timer) return pause();
    play.textContent = 'Pause';
    timer = setInterval(() => {
      slider.value = (Number(slider.value) + 1) % shown.panel.frames.length;
      show();
      if (slider.value === slider.max) pause();
    }, 130);
  };
  menu(bar, 'Run', data.runs, run => `${run.name} · ${run.point} · ${run.count} of ${counted(run.of, 'run')}`, run => {
    shown = run;
    Object.assign(slider, {max: run.panel.frames.length - 1, value: 0});
    panel(panelDrawing(run));
    command.textContent = run.panel.view;
    show();
  });
}
