// Figures of how often each path was taken: by point, along one parameter and over two.

const MOST_BARS = 24;
const SHADES = ['#eef4f9', '#7db5d8', '#08457e'];

const UNDECIDED = {name: 'undecided', color: '#f3e3b3', mark: 'area'};
const NO_RUN = {name: 'no finished run', color: '#737373', mark: 'area'};
const WHO_IS_UNDECIDED = 'A run is undecided if it left a state and reached no other, or was cut shorter than the rest before it flocked.';

const shareOf = (point, path) => point.paths.find(share => share.path === path) ?? {count: 0, frequency: point.never};

const lacksRuns = point => point.failed + point.missing > 0;

/** As in "4 runs to t = 15, 1 failed". */
const census = point => [point.runs ? `${counted(point.runs, 'run')} to t = ${point.duration}` : 'no run',
  ...['failed', 'missing'].filter(kind => point[kind]).map(kind => `${point[kind]} ${kind}`)]
  .map(term => term.replaceAll(' ', '\u00a0')).join(', ');

const frequencyTip = (point, path) => [point.label, census(point), point.undecided && point.undecided + ' undecided',
  path && point.runs && `${pathKey(path).name}: ${interval(shareOf(point, path).frequency)}`].filter(Boolean).join('\n');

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

function frequenciesDrawing({free: [i], points, label}) {
  const paths = pathsOf(points).slice(0, PALETTE.length);
  const across = sweptScale(points, i);
  const ordered = [...points].sort((a, b) => across.place(a) - across.place(b));
  const at = (what, test) => points.some(test) && `${what} at ${points.filter(test).length} of these ${points.length} points.`;
  const keyOf = path => ({...pathKey(path), mark: shape(outcomes.indexOf(path))});
  const series = paths.flatMap((path, rank) => {
    const items = ordered.map(point =>
      ({x: across.place(point), estimate: shareOf(point, path).frequency, tip: frequencyTip(point, path)}));
    const joined = data.swept[i].numeric ? items.map(item => [item.x, item.estimate.value]) : [];
    return [
      ...dots(keyOf(path), items, {shift: 4 * (rank - (paths.length - 1) / 2)}),
      line(pathKey(path), joined, {width: 1.2, opacity: 0.6}),
    ];
  });
  return {
    title: 'The frequency of paths against ' + label,
    about: [...across.about, durationOf(points), at('Runs failed or are missing', lacksRuns),
      at('Intervals allow for undecided runs', point => point.undecided)].filter(Boolean),
    legend: paths.map(keyOf),
    plot: () => ({x: data.swept[i].symbol, y: 'frequency', xAxis: axis(across.axis), yAxis: axis(SHARE), series}),
  };
}

/** What a map shows at a point: a colour, and its texts from the fullest to the shortest. */
function mapCell(point, path) {
  if (!point.runs) return {...NO_RUN, texts: ['no run', '–']};
  const {count, frequency: {value}} = shareOf(point, path);
  const signs = (point.undecided ? '†' : '') + (lacksRuns(point) ? '*' : '');
  if (value == null) {
    const star = signs.replace('†', '');
    return {...UNDECIDED, texts: [`?\n${point.undecided} of ${point.runs} undecided${star}`, '?' + star]};
  }
  // Here the states that the undecided runs did go through exclude the path, which a bare zero would not say.
  if (!value && 2 * point.undecided > point.runs) return {color: SHADES[0], texts: ['ruled out' + signs, 'no' + signs, signs]};
  const share = value.toFixed(2);
  return {color: echarts.color.lerp(value, SHADES), texts: [`${share}\n${count} of ${point.runs}${signs}`, share + signs, signs]};
}

/** Cells where the points fill a grid, and coloured dots where they are scattered. */
function mapDrawing({free, points, label}, path) {
  const [columns, rows] = free.map(i => valuesOf(points, i).length);
  const isGrid = columns * rows <= 2 * points.length;
  const [across, up] = free.map(i => sweptScale(points, i, isGrid));
  const cells = points.map(point => ({point, ...mapCell(point, path)}));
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
          value: [across.place(point), up.place(point), 0], tip: frequencyTip(point, path), itemStyle: {color},
          label: {show: texts.some(fits), formatter: texts.find(fits), color: inkOn(color), lineHeight: 14},
        })),
      }],
    };
  };
  return {
    title: `The frequency of ${pathKey(path).name} over ${label}`,
    about: [...across.about, ...up.about, durationOf(points), signed('*') && '* Further runs failed or are missing.',
      signed('†') && '† Some runs are undecided.'].filter(Boolean),
    legend: [{name: 'share of the finished runs', shades: SHADES, ends: ['0', '1']},
      ...[UNDECIDED, NO_RUN].filter(key => cells.some(cell => cell.name === key.name))],
    plot,
  };
}

function drawPaths() {
  const parent = section('transitions');
  if (data.points.length <= MOST_BARS) {
    figure(parent, 'paths', 'A path lists the states of a run in order. The numbers count runs.')(sharesDrawing());
  }
  if (data.points.length < data.pointsInAll) {
    hint(parent, `These figures hold ${data.points.length} of the ${data.pointsInAll} points.`);
  }
  if (sweptLines.length) {
    const bar = controls(parent);
    const draw = figure(parent, 'frequencies',
      'The commonest paths, with 95% Wilson intervals. A bar has no dot where undecided runs leave the frequency open.');
    menu(bar, 'Against', sweptLines, slice => slice.label, slice => draw(frequenciesDrawing(slice)));
  }
  if (sweptPlanes.length && outcomes.length) {
    const bar = controls(parent);
    const draw = figure(parent, 'map', 'How many of the runs at each point took this path. ' + WHO_IS_UNDECIDED);
    let plane, path;
    const redraw = () => path && draw(mapDrawing(plane, path));
    menu(bar, 'Over', sweptPlanes, slice => slice.label, slice => { plane = slice; redraw(); });
    menu(bar, 'Path', outcomes, each => pathKey(each).name, chosen => { path = chosen; redraw(); });
  }
  drawIncidence(parent);
}
