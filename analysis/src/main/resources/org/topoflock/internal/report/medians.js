// The median persistence time along one swept parameter, and over two.

const MEDIAN = {name: 'median', color: colour(0), mark: 'circle'};
const OUTLASTED = {name: 'median not reached: it is longer', color: colour(3), mark: 'up'};

const medianText = point => point.median.value == null ? '> ' + digits(point.watched) : interval(point.median);
const medianTip = point => [point.label, census(point), point.runs && 'median ' + medianText(point)].filter(Boolean).join('\n');

function mediansDrawing({free: [i], points, label}) {
  const across = sweptScale(points, i);
  const ordered = points.filter(point => point.runs).sort((a, b) => across.place(a) - across.place(b));
  const reached = ordered.filter(point => point.median.value != null), rest = ordered.filter(point => !reached.includes(point));
  const up = holding([0, ...reached.flatMap(point => Object.values(point.median)), ...rest.map(point => point.watched)]);
  const series = [
    ...dots(MEDIAN, reached.map(point => ({x: across.place(point), estimate: point.median, tip: medianTip(point)})), {top: up.max}),
    line(MEDIAN, data.swept[i].numeric ? ordered.map(point => [across.place(point), point.median.value]) : [], {width: 1.2, opacity: 0.6}),
    marks(OUTLASTED, rest.map(point => ({value: [across.place(point), point.watched], tip: medianTip(point)}))),
  ];
  return {
    title: 'The persistence time against ' + label,
    about: [...across.about, atSome(points, 'Runs failed or are missing', lacksRuns)].filter(Boolean),
    legend: [MEDIAN, ...(rest.length ? [OUTLASTED] : [])],
    plot: () => ({x: data.swept[i].symbol, y: 'median persistence time', xAxis: axis(across.axis), yAxis: axis(up), series}),
  };
}

function medianMapDrawing(plane) {
  const known = plane.points.map(point => point.median.value).filter(value => value != null);
  const [least, most] = [Math.min(...known), Math.max(...known)];
  const unreached = {...UNDECIDED, name: OUTLASTED.name};
  return mapDrawing(plane, {
    title: 'The median persistence time over ' + plane.label, tip: medianTip, keys: [unreached],
    bar: known.length && {name: 'median persistence time', ends: [digits(least), digits(most)]},
    cell: point => {
      const {value} = point.median, star = lacksRuns(point) ? '*' : '';
      return value == null ? {...unreached, texts: [medianText(point) + star, star]} : {
        color: echarts.color.lerp((value - least) / (most - least) || 0, SHADES),
        texts: [medianText(point).replace(' [', '\n[') + star, digits(value) + star, star],
      };
    },
  });
}

function drawMedians() {
  const parent = section('persistence');
  if (sweptLines.length) {
    const bar = controls(parent);
    const draw = figure(parent, 'medians', 'Kaplan–Meier medians with 95% intervals. A bar that ends in an arrow has no upper bound.');
    menu(bar, 'Against', sweptLines, slice => slice.label, slice => draw(mediansDrawing(slice)));
  }
  if (sweptPlanes.length) {
    const bar = controls(parent);
    const draw = figure(parent, 'median-map', 'Kaplan–Meier medians with 95% intervals. A dash is a bound that the runs leave open.');
    menu(bar, 'Over', sweptPlanes, slice => slice.label, slice => draw(medianMapDrawing(slice)));
  }
}
