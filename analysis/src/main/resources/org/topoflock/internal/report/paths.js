// Figures of how often each path was taken and each end state reached: by point, along one parameter and over two.

const MOST_BARS = 24;
const SHADES = ['#eef4f9', '#7db5d8', '#08457e'];

const UNDECIDED = {name: 'undecided', color: '#f3e3b3', mark: 'area'};
const NO_RUN = {name: 'no finished run', color: '#737373', mark: 'area'};
const WHO_IS_UNDECIDED = 'A run is undecided if it left a state and reached no other, or was cut shorter than the rest before it flocked.';

/** The two ways to sort runs. `kind` names a point's shares. */
const BY_PATH = {
  kind: 'paths', all: outcomes, keyOf: pathKey, menu: 'Path', figures: ['frequencies', 'map'], y: 'frequency',
  every: 'The frequency of paths', one: 'The frequency of', commonest: 'paths', did: 'took this path',
};
const BY_END = {
  kind: 'ends', all: endStates, keyOf: endKey, menu: 'End state', figures: ['ends', 'end-map'], y: 'chance',
  every: 'The chance of each end state', one: 'The chance of ending as', commonest: 'last states of paths', did: 'ended in this state',
};

const shareOf = (point, path, by = BY_PATH) => point[by.kind].find(share => share.path === path) ?? {count: 0, frequency: point.never};

const lacksRuns = point => point.failed + point.missing > 0;

/** As in "4 runs to t = 15, 1 failed". */
const census = point => [point.runs ? `${counted(point.runs, 'run')} to t = ${point.duration}` : 'no run',
  ...['failed', 'missing'].filter(kind => point[kind]).map(kind => `${point[kind]} ${kind}`)]
  .map(term => term.replaceAll(' ', '\u00a0')).join(', ');

const frequencyTip = (point, path, by = BY_PATH) => [point.label, census(point), point.undecided && point.undecided + ' undecided',
  path && point.runs && `${by.keyOf(path).name}: ${interval(shareOf(point, path, by).frequency)}`].filter(Boolean).join('\n');

const atSome = (points, what, test) => points.some(test) && `${what} at ${points.filter(test).length} of these ${points.length} points.`;

/** How long the runs of some points last, on which every frequency depends. */
function durationOf(points) {
  const [least, ...longer] = distinct(points.filter(point => point.runs).map(point => point.duration)).sort((a, b) => a - b);
  return longer.length ? `The runs are of unequal length, ${least} to ${longer.at(-1)}, and longer ones have more time to change.`
    : `In runs to t = ${least}.`;
}

function sharesDrawing() {
  const parts = [
    ...outcomes.map(path => ({...pathKey(path), path, count: point => shareOf(point, path).count})),
    {name: 'rarer paths', color: '#e8d5e8', count: point => point.runs - point.undecided - sum(point.paths.map(share => share.count))},
    {...UNDECIDED, count: point => point.undecided},
  ].filter(part => data.points.some(part.count));
  const plot = width => {
    // A point is named above its bar, which leaves the bar the whole width.
    const room = width - 24, thickness = 18;
    const names = data.points.map(point => wrap(`${point.label} · ${census(point)}`, room));
    const pitch = LEADING * Math.max(...names.map(lines => lines.length)) + thickness + 10;
    const top = (pitch - thickness) / 2;
    return {
      height: top + pitch * names.length + 25, x: 'share of runs',
      grid: [{left: 12, width: room, top, height: pitch * names.length}],
      labels: names.map((lines, i) => write(lines, 12, pitch * (i + 1) - thickness - 1 - LEADING * lines.length)),
      xAxis: axis({...SHARE, splitLine: {show: false}}),
      yAxis: {...categories(names.map((_, i) => String(i))), show: false, inverse: true},
      series: parts.map(({name, color, count, path}) => ({
        type: 'bar', stack: 'all', name, color, barWidth: thickness, itemStyle: {borderColor: '#fff'},
        data: data.points.map(point => {
          const value = count(point) / point.runs || 0, text = String(count(point));
          const label = {show: value * room > textWidth(text) + 4, formatter: text, color: inkOn(color)};
          return {value, label, tip: frequencyTip(point, path)};
        }),
      })),
    };
  };
  return {
    title: 'The paths that runs took', about: finished.some(point => point.undecided) ? [WHO_IS_UNDECIDED] : [],
    legend: parts.map(part => ({...part, mark: 'area'})), plot,
  };
}

function frequenciesDrawing({free: [i], points, label}, by) {
  const paths = pathsOf(points, by.kind).slice(0, PALETTE.length);
  const across = sweptScale(points, i);
  const ordered = [...points].sort((a, b) => across.place(a) - across.place(b));
  const keyOf = path => ({...by.keyOf(path), mark: shape(by.all.indexOf(path))});
  const series = paths.flatMap((path, rank) => {
    const items = ordered.map(point =>
      ({x: across.place(point), estimate: shareOf(point, path, by).frequency, tip: frequencyTip(point, path, by)}));
    const joined = data.swept[i].numeric ? items.map(item => [item.x, item.estimate.value]) : [];
    return [
      ...dots(keyOf(path), items, {shift: 4 * (rank - (paths.length - 1) / 2)}),
      line(by.keyOf(path), joined, {width: 1.2, opacity: 0.6}),
    ];
  });
  return {
    title: `${by.every} against ${label}`,
    about: [...across.about, durationOf(points), atSome(points, 'Runs failed or are missing', lacksRuns),
      atSome(points, 'Intervals allow for undecided runs', point => point.undecided)].filter(Boolean),
    legend: paths.map(keyOf),
    plot: () => ({x: data.swept[i].symbol, y: by.y, xAxis: axis(across.axis), yAxis: axis(SHARE), series}),
  };
}

function frequencyCell(point, path, by) {
  const {count, frequency: {value}} = shareOf(point, path, by);
  const signs = (point.undecided ? '†' : '') + (lacksRuns(point) ? '*' : '');
  if (value == null) {
    const star = signs.replace('†', '');
    return {...UNDECIDED, texts: [`?\n${point.undecided} of ${point.runs} undecided${star}`, '?' + star]};
  }
  // Here the states that the undecided runs did go through exclude the path, which a bare zero would not say.
  if (by === BY_PATH && !value && 2 * point.undecided > point.runs) return {color: SHADES[0], texts: ['ruled out' + signs, 'no' + signs, signs]};
  const share = value.toFixed(2);
  return {color: echarts.color.lerp(value, SHADES), texts: [`${share}\n${count} of ${point.runs}${signs}`, share + signs, signs]};
}

/**
 * Cells where the points fill a grid, and coloured dots where they are scattered. `cell` gives a point's colour, and its
 * texts from the fullest to the shortest. `keys` are the colours that are not on the `bar`.
 */
function mapDrawing({free, points}, {title, about = [], bar, keys, cell, tip}) {
  const [columns, rows] = free.map(i => valuesOf(points, i).length);
  const isGrid = columns * rows <= 2 * points.length;
  const [across, up] = free.map(i => sweptScale(points, i, isGrid));
  const cells = points.map(point => ({point, ...(point.runs ? cell(point) : {...NO_RUN, texts: ['no run', '–']})}));
  const signed = sign => isGrid && cells.some(cell => cell.texts[0].includes(sign));
  const plot = width => {
    const height = 340;
    const fits = text => isGrid && textWidth(text) + 4 < (width - 140) / columns
      && 14 * text.split('\n').length < (height - 40) / rows;
    return {
      height, x: data.swept[free[0]].symbol, y: data.swept[free[1]].symbol, xAxis: axis(across.axis), yAxis: axis(up.axis),
      series: [{
        type: isGrid ? 'heatmap' : 'scatter', symbolSize: 12, progressive: 0,
        itemStyle: {borderColor: isGrid ? '#fff' : GREY, opacity: 1},
        data: cells.map(({point, color, texts}) => ({
          value: [across.place(point), up.place(point), 0], tip: tip(point), itemStyle: {color},
          label: {show: texts.some(fits), formatter: texts.find(fits), color: inkOn(color), lineHeight: 14},
        })),
      }],
    };
  };
  return {
    title,
    about: [...across.about, ...up.about, ...about, signed('*') && '* Further runs failed or are missing.',
      signed('†') && '† Some runs are undecided.'].filter(Boolean),
    legend: [...(bar ? [{...bar, shades: SHADES}] : []), ...[...keys, NO_RUN].filter(key => cells.some(({name}) => name === key.name))],
    plot,
  };
}

const frequencyMapDrawing = (plane, path, by) => mapDrawing(plane, {
  title: `${by.one} ${by.keyOf(path).name} over ${plane.label}`, about: [durationOf(plane.points)],
  bar: {name: 'share of the finished runs', ends: ['0', '1']}, keys: [UNDECIDED],
  cell: point => frequencyCell(point, path, by), tip: point => frequencyTip(point, path, by),
});

function drawFrequencies(parent, by) {
  const [along, over] = by.figures;
  if (sweptLines.length) {
    const bar = controls(parent);
    const draw = figure(parent, along,
      `The commonest ${by.commonest}, with 95% Wilson intervals. A bar has no dot where undecided runs leave the ${by.y} open.`);
    menu(bar, 'Against', sweptLines, slice => slice.label, slice => draw(frequenciesDrawing(slice, by)), along);
  }
  if (sweptPlanes.length && by.all.length) {
    const bar = controls(parent);
    const draw = figure(parent, over, `How many of the runs at each point ${by.did}. ${WHO_IS_UNDECIDED}`);
    let plane, path;
    const redraw = () => path && draw(frequencyMapDrawing(plane, path, by));
    menu(bar, 'Over', sweptPlanes, slice => slice.label, slice => { plane = slice; redraw(); }, over);
    menu(bar, by.menu, by.all, each => by.keyOf(each).name, chosen => { path = chosen; redraw(); }, over);
  }
}

function drawPaths() {
  const parent = section('transitions');
  if (data.points.length <= MOST_BARS) {
    figure(parent, 'paths', 'A path lists the states of a run in order. The numbers count runs.')(sharesDrawing());
  }
  if (data.points.length < data.pointsInAll) {
    hint(parent, `These figures hold ${data.points.length} of the ${data.pointsInAll} points.`);
  }
  drawFrequencies(parent, BY_END);
  // With one path to each end state, these would be the same figures.
  if (outcomes.length > endStates.length) drawFrequencies(parent, BY_PATH);
  drawIncidence(parent);
}
