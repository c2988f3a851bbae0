// One run in full: the paper's panel of indicators, and its roll curves on a time slider.

const AXES = ['x', 'y', 'z'];
const AXIS_COLOURS = {x: colour(1), y: colour(2), z: colour(0)};
const STATE_COLOURS = {flock: '#bfe5d6', mill: '#c3ddef', helix: '#f8e0ae', generalized: '#ebcfe0', disordered: '#e3d2c3'};

function indicatorPlots(run) {
  const byAxis = prefix => AXES.map(name => [prefix + name, 'along ' + name, AXIS_COLOURS[name]]);
  const unit = {min: 0, max: 1, interval: 0.5};
  const angle = turns => ({
    min: 0, max: turns * Math.PI, interval: turns * Math.PI / 2,
    axisLabel: {color: SOFT, formatter: value => ['0', 'π/2', 'π', '3π/2', '2π'][Math.round(2 * value / Math.PI)]},
  });
  return [
    {title: 'GOP', range: {min: 0.2, max: 1, interval: 0.2}, curves: [['gop', 'GOP', INK]],
      markLine: levels([[0.25, ''], [run.twistedGop, ''], [run.flockGop, '']])},
    {title: 'pitch', range: angle(1), curves: [['pitch', 'pitch', INK]]},
    {title: 'yaw', range: angle(2), curves: [['yaw', 'yaw', INK]], wraps: true},
    {title: 'twist modes', range: unit, curves: [['polarization', 'polarization', GREY],
      ['mode1_amplitude', 'leading mode', colour(6)], ['mode2_amplitude', 'runner-up', colour(4)]]},
    {title: 'centre distance d', range: unit, curves: byAxis('d_')},
    {title: 'mean radius r̄', range: unit, curves: byAxis('r_')},
    {title: 'winding w', range: {minInterval: 1}, curves: byAxis('w_'), dotted: true},
  ];
}

function stateStrip(panel, end) {
  const areas = panel.spans.map(span => [{
    name: (span.end - span.start) / end > 0.07 ? span.state : '', xAxis: span.start,
    itemStyle: {color: STATE_COLOURS[span.state.replace(/\(.*/, '')] ?? '#e6e9ed', opacity: 1},
  }, {xAxis: span.end}]);
  return {type: 'line', markArea: {silent: true, label: {position: 'inside', color: INK}, data: areas}};
}

function panelOption(run, width) {
  const {panel} = run;
  const times = panel.series.time;
  const end = times.at(-1) || 1;
  const plots = indicatorPlots(run);
  // The GOP lies across the top under the strip of states, and the others in two rows of three.
  const cell = (width - 10) / 3;
  const boxes = plots.map((_, i) => i === 0 ? {left: 44, width: width - 62, top: 80, height: 150}
    : {left: 44 + cell * ((i - 1) % 3), width: cell - 52, top: i < 4 ? 288 : 466, height: 120});
  const least = {silent: true, itemStyle: {color: '#8793a1', opacity: 0.22},
    data: [[{xAxis: panel.minGopTime - end / 80}, {xAxis: panel.minGopTime + end / 80}]]};
  const series = plots.flatMap((plot, i) => {
    const on = {xAxisIndex: i + 1, yAxisIndex: i + 1};
    const curves = plot.curves.map(([column, name, color]) => {
      const points = panel.series[column].flatMap((value, j, values) => {
        const wrapped = plot.wraps && Math.abs(value - values[j - 1]) > Math.PI;
        return [...(wrapped ? [[times[j], null]] : []), [times[j], value]];
      });
      return plot.dotted
        ? {type: 'scatter', name, color, symbolSize: {x: 7, y: 5, z: 3}[column.at(-1)], data: points.filter(p => p[1] != null), ...on}
        : line(name, color, points, {width: 1.7}, on);
    });
    return [...curves, {type: 'line', markArea: least, markLine: plot.markLine, ...on}];
  });
  if (!panel.persistence.censored) {
    series.push({type: 'line', xAxisIndex: 1, yAxisIndex: 1, markLine: {
      silent: true, symbol: 'none', lineStyle: {color: colour(3), type: 'solid'},
      label: {formatter: 'persistence ends', position: 'insideEndBottom', color: colour(3), fontSize: 11},
      data: [{xAxis: panel.persistence.time}],
    }});
  }
  const small = {fontSize: 12, color: INK};
  return {
    title: [
      {text: `${run.path}   ·   ${run.point}   ·   seed ${panel.seed}`, left: 39, textStyle: {...small, fontSize: 13}},
      ...plots.map((plot, i) => ({text: plot.title, left: boxes[i].left - 5, top: boxes[i].top - 23, textStyle: small})),
    ],
    legend: {bottom: 10, itemWidth: 18, itemHeight: 3, icon: 'rect',
      data: [...AXES.map(name => 'along ' + name), 'polarization', 'leading mode', 'runner-up']},
    grid: [{left: 44, width: width - 62, top: 28, height: 22}, ...boxes],
    xAxis: [{show: false, min: 0, max: end},
      ...plots.map((_, i) => axis(i > 3 ? 'time' : '', 24, {gridIndex: i + 1, min: 0, max: end}))],
    yAxis: [{show: false, min: 0, max: 1}, ...plots.map((plot, i) => axis('', 0, {gridIndex: i + 1, ...plot.range}))],
    series: [stateStrip(panel, end), ...series],
  };
}

function rollOption(frame, width) {
  const side = Math.min(230, width / 3 - 56);
  const left = i => (i + 0.5) * width / 3 - side / 2 + 14;
  const circle = Array.from({length: 73}, (_, i) => [Math.cos(i * Math.PI / 36), Math.sin(i * Math.PI / 36)]);
  const square = i => ({gridIndex: i, min: -1, max: 1, interval: 1});
  return {
    title: AXES.map((name, i) =>
      ({text: `along ${name}, t = ${digits(frame.time, 4)}`, left: left(i) - 5, textStyle: {fontSize: 12, color: INK}})),
    grid: AXES.map((_, i) => ({left: left(i), top: 28, width: side, height: side})),
    xAxis: AXES.map((_, i) => axis('cos of the roll', 22, square(i))),
    yAxis: AXES.map((_, i) => axis('sin of the roll', 22, square(i))),
    series: AXES.flatMap((name, i) => {
      const flat = frame.curves[name];
      const points = Array.from({length: flat.length / 2}, (_, j) => [flat[2 * j] / 100, flat[2 * j + 1] / 100]);
      const on = {xAxisIndex: i, yAxisIndex: i, silent: true};
      return [
        line('', GREY, circle, {width: 1, type: 'dashed'}, on),
        line(name, AXIS_COLOURS[name], [...points, ...points.slice(0, 1)], {width: 1.7}, {...on, symbol: 'circle', symbolSize: 4, showAllSymbol: true}),
      ];
    }),
  };
}

function drawRuns() {
  if (!data.runs.length) return;
  const parent = section('runs');
  const bar = controls(parent);
  const identity = add(bar, 'span');
  const panel = figure(parent, 'run', 660,
    'A typical run of its path. The strip shows its states, and grey marks the moment of least order.');
  const player = controls(parent);
  const play = add(player, 'button', {}, 'Play');
  const slider = add(player, 'input', {type: 'range', min: 0, ariaLabel: 'time'});
  const roll = figure(parent, 'roll', 305,
    'The roll-polarization curves: a twist circles the origin, a flock is a dot near the circle.');
  let frames, timer;
  const show = () => roll(width => rollOption(frames[slider.value], width));
  const pause = () => {
    timer = clearInterval(timer);
    play.textContent = 'Play';
  };
  slider.oninput = show;
  play.onclick = () => {
    if (timer) return pause();
    play.textContent = 'Pause';
    timer = setInterval(() => {
      slider.value = (Number(slider.value) + 1) % frames.length;
      show();
      if (slider.value === slider.max) pause();
    }, 130);
  };
  const label = run => `${run.path}  ·  ${run.point}  ·  ${run.count} of ${run.of} runs`;
  menu(bar, 'Run', data.runs, label, run => {
    frames = run.panel.frames;
    Object.assign(slider, {max: frames.length - 1, value: 0});
    identity.textContent = 'run id ' + run.id;
    panel(width => panelOption(run, width));
    show();
  });
  bar.append(identity);
}
