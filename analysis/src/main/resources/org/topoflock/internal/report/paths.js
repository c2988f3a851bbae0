// Figures of how often each path was taken: by point, along one parameter and over two.

/** The paths of some points, the commonest first. */
function pathsOf(points) {
  const total = group => group.reduce((sum, share) => sum + share.count, 0);
  return groupBy(points.flatMap(point => point.paths), share => share.path)
    .sort((a, b) => total(b) - total(a)).map(group => group[0].path);
}

const changing = pathsOf(data.points).filter(path => path.includes('>'));
const lasting = pathsOf(data.points).filter(path => !path.includes('>'));
const pathName = path => path.includes('>') ? path : path + ' throughout';
const pathColour = path => path.includes('>')
  ? colour(changing.indexOf(path)) : ['#b9c2cc', '#8793a1', '#d9dee4', '#66727f'][lasting.indexOf(path) % 4];
const frequency = (point, path) => point.paths.find(share => share.path === path)?.frequency ?? point.never;
const frequencyTip = (point, path) => `${point.label}\n${pathName(path)}: ${interval(frequency(point, path))}`;

/** The groups of points that differ only in the given swept coordinates, and do differ in each. */
function slices(free) {
  const held = point => data.swept.map((swept, i) => free.includes(i) ? '' : `${swept.symbol} = ${point.at[i]}`)
    .filter(Boolean).join(', ');
  return groupBy(data.points, held)
    .filter(points => points.length >= 2 * free.length)
    .filter(points => free.every(i => distinct(points.map(point => point.at[i])).length > 1))
    .map(points => ({
      free, points,
      label: free.map(i => data.swept[i].symbol).join(' and ') + (held(points[0]) && ' at ' + held(points[0])),
    }));
}

const richestFirst = all => all.sort((a, b) =>
  pathsOf(b.points).length * b.points.length - pathsOf(a.points).length * a.points.length);

function valuesOf(points, i) {
  const values = distinct(points.map(point => point.at[i]));
  return data.swept[i].numeric ? values.sort((a, b) => a - b) : values;
}

/** An axis for a swept coordinate, and the function that places a point on it. */
function sweptScale(points, i, asCategories) {
  const values = valuesOf(points, i);
  if (asCategories || !data.swept[i].numeric) {
    return {axis: categories(values), place: point => values.indexOf(point.at[i])};
  }
  const {axis, at} = values[0] > 0 && values.at(-1) / values[0] >= 30
    ? logarithmic(values.map(Number)) : {axis: {scale: true}, at: value => value};
  return {axis, place: point => at(Number(point.at[i]))};
}

function drawShares(parent) {
  const paths = [...changing, ...lasting];
  const height = 90 + 30 * data.points.length + 23 * Math.ceil(paths.length / 4);
  figure(parent, 'paths', height, 'The paths taken at each point, with their numbers of runs.')(width => ({
    ...layout(paths.map(pathName), width, {left: 10, bottom: 28, containLabel: true}),
    xAxis: xAxis('share of runs', {max: 1}),
    yAxis: yAxis('', {...categories(data.points.map(point => point.label)), inverse: true}),
    series: paths.map(path => ({
      type: 'bar', stack: 'all', name: pathName(path), color: pathColour(path), barWidth: '70%',
      itemStyle: {borderColor: '#fff'}, label: {show: true, formatter: item => item.data.count || ''},
      data: data.points.map(point => ({
        value: frequency(point, path).value,
        count: point.paths.find(share => share.path === path)?.count,
        tip: frequencyTip(point, path),
      })),
    })),
  }));
}

function lineOption({free: [i], points}, width) {
  const paths = pathsOf(points).slice(0, PALETTE.length);
  const {axis: across, place} = sweptScale(points, i);
  const ordered = [...points].sort((a, b) => place(a) - place(b));
  return {
    ...layout(paths.map(pathName), width),
    xAxis: xAxis(data.swept[i].symbol, across),
    yAxis: yAxis('frequency', {min: 0, max: 1, interval: 0.25}),
    series: paths.flatMap((path, rank) => {
      const items = ordered.map(point =>
        ({x: place(point), estimate: frequency(point, path), tip: frequencyTip(point, path)}));
      const joined = data.swept[i].numeric ? items.map(item => [item.x, item.estimate.value]) : [];
      return [
        ...dots(pathName(path), pathColour(path), items, {shift: 4 * (rank - (paths.length - 1) / 2)}),
        line(pathName(path), pathColour(path), joined, {width: 1.2, opacity: 0.6}),
      ];
    }),
  };
}

/** Cells where the points fill a grid, and coloured dots where they are scattered. */
function mapOption({free, points}, path) {
  const values = free.map(i => valuesOf(points, i));
  const grid = values[0].length * values[1].length <= 2 * points.length;
  const [across, up] = free.map(i => sweptScale(points, i, grid));
  return {
    title: {text: pathName(path), left: 90, textStyle: {fontSize: 13, color: INK}},
    grid: {left: 96, right: 90, top: 32, bottom: 48},
    xAxis: xAxis(data.swept[free[0]].symbol, across.axis),
    yAxis: axis(data.swept[free[1]].symbol, 76, up.axis),
    visualMap: {
      min: 0, max: 1, dimension: 2, precision: 2, right: 8, top: 'middle', itemHeight: 200, text: ['1', '0'],
      inRange: {color: ['#eef4f9', '#7db5d8', '#08457e']},
    },
    series: [{
      type: grid ? 'heatmap' : 'scatter', symbolSize: 12, itemStyle: {borderColor: grid ? '#fff' : GREY},
      label: {show: grid && points.length <= 150, formatter: item => item.value[2].toFixed(2)},
      data: points.map(point => ({
        value: [across.place(point), up.place(point), frequency(point, path).value], tip: frequencyTip(point, path),
      })),
    }],
  };
}

function drawPaths() {
  const parent = section('transitions');
  const indices = data.swept.map((_, i) => i);
  const lines = richestFirst(indices.flatMap(i => slices([i])));
  const planes = richestFirst(indices.flatMap(i => indices.filter(j => j > i).flatMap(j => slices([i, j]))));
  if (data.points.length <= 24) drawShares(parent);
  if (data.points.length < data.pointsInAll) {
    hint(parent, `These figures hold ${data.points.length} of the ${data.pointsInAll} points.`);
  }
  if (lines.length) {
    const bar = controls(parent);
    const draw = figure(parent, 'frequencies', 400,
      'The frequency of the commonest paths against a swept parameter, with 95% Wilson intervals.');
    menu(bar, 'Against', lines, slice => slice.label, slice => draw(width => lineOption(slice, width)));
  }
  if (planes.length) {
    const bar = controls(parent);
    const draw = figure(parent, 'map', 420, 'The frequency of one path over two swept parameters.');
    let plane, path;
    const redraw = () => path && draw(() => mapOption(plane, path));
    menu(bar, 'Over', planes, slice => slice.label, slice => { plane = slice; redraw(); });
    menu(bar, 'Path', [...changing, ...lasting], pathName, chosen => { path = chosen; redraw(); });
  }
  drawIncidence(parent);
}
