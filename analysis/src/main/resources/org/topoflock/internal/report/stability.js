// Figures of the linear theory: growth rates against it, lifetimes against ln N, and its map.

/** A layout whose legend shows each series' own symbol. */
function layoutWithSymbols(series, width, grid) {
  const frame = layout(series.map(each => each.name), width, grid);
  const data = series.map(({name, type}) => type === 'line' ? {name, icon: 'path://M0,0h18v3h-18z'} : name);
  return {...frame, legend: {...frame.legend, data, icon: null, itemHeight: 10}};
}

function lifetimeOption(law, width) {
  const all = law.sizes.map(size => size.particles);
  const across = logarithmic(all);
  const runs = (name, censored, style) => ({
    type: 'scatter', name, color: colour(0), symbolSize: 8, z: 4, ...style,
    data: law.sizes.flatMap(size => size.times.filter(each => each.censored === censored).map(each => ({
      value: [across.at(size.particles), each.time],
      tip: `N = ${size.particles}\n${censored ? 'over ' : ''}${digits(each.time)}`,
    }))),
  });
  const series = [runs('ended', false, {itemStyle: {opacity: 0.55}}), runs('censored', true, {symbol: 'emptyTriangle', color: SOFT})];
  const {slope, intercept} = law.line;
  if (slope.value != null) {
    series.push(line(`fit, slope ${interval(slope)}`, colour(1),
      [all[0], all.at(-1)].map(n => [across.at(n), intercept + slope.value * Math.log(n)])));
  }
  series.push(line('linear theory', colour(2), law.sizes.filter(size => size.expected != null)
    .map(size => [across.at(size.particles), size.expected]), {type: 'dashed', width: 1.4}));
  const drawn = series.filter(each => each.data.length);
  return {
    ...layoutWithSymbols(drawn, width),
    xAxis: xAxis('N', across.axis),
    yAxis: yAxis('persistence time', {min: 0}),
    series: drawn,
  };
}

function growthMapOption(map, box, width) {
  const {step, rates} = map;
  const top = Math.max(...rates.flat());
  const most = Number((top > 0 ? top : -Math.min(...rates.flat()) || 1).toPrecision(2));
  const shades = ['#56b4e9', '#ffffff', '#d55e00'];
  const shade = rate => echarts.color.lerp(Math.max(0, Math.min(1, (rate / most + 1) / 2)), shades);
  const cells = rates.flatMap((cellsOfRow, j) => cellsOfRow.map((rate, i) =>
    ({value: [i * step, j * step, rate], tip: 'growth rate ' + digits(rate)})));
  const waves = (name, grew, style) => ({
    type: 'scatter', name, z: 4, itemStyle: {opacity: 1}, ...style,
    data: box.waves.filter(wave => wave.grew === grew)
      .map(wave => ({value: [wave.across, wave.along], tip: `${wave.name}\ngrowth rate ${digits(wave.rate)}`})),
  });
  const marks = [waves('fits the box', false, {color: INK, symbolSize: 6}),
    waves('grew in the runs', true, {color: colour(0), symbol: 'diamond', symbolSize: 15})].filter(each => each.data.length);
  const range = count => ({min: 0, max: count * step, axisLabel: {color: SOFT, showMaxLabel: false, formatter: value => digits(value)}});
  return {
    ...layoutWithSymbols(marks, width, {right: 76, top: 39}),
    xAxis: xAxis('wave number across the twist / 2π', range(rates[0].length)),
    yAxis: yAxis('wave number along the twist / 2π', range(rates.length)),
    visualMap: {
      seriesIndex: 0, dimension: 2, min: -most, max: most, inRange: {color: shades}, right: 8, top: 'middle',
      text: [`${most}`, `≤ −${most}`], textStyle: {color: SOFT, fontSize: 11}, hoverLink: false,
    },
    series: [{
      type: 'custom', data: cells,
      renderItem: (_, api) => {
        const [x, y] = api.coord([api.value(0), api.value(1) + step]);
        const [across, along] = api.size([step, step]);
        return {type: 'rect', shape: {x, y, width: across + 0.5, height: along + 0.5}, style: {fill: shade(api.value(2))}};
      },
    }, ...marks],
  };
}

function drawStability() {
  const parent = section('stability');
  const measures = data.points.filter(point => point.growth).map(point => ({...point.growth, point}));
  const frames = row(parent);
  const growth = measures.length && figure(frames, 'growth-rate', 380,
    'The rate of the side mode that grew at each point, with 95% intervals. Theory holds on the dashed line.');
  const lifetime = data.lifetimes.length && figure(frames, 'lifetime', 380,
    'The persistence times of single runs. The theory\'s line has no fitted constant.');
  if (growth) growth(width => agreementOption(measures, 'growth rate', width));
  else hint(parent, 'A figure of growth rates needs a side mode that grew on a twist.');
  if (lifetime) menu(controls(parent), 'Family', data.lifetimes, law => law.label, law => lifetime(width => lifetimeOption(law, width)));
  else hint(parent, 'A figure of lifetimes needs runs that end, at two or more values of N.');

  const boxes = data.growthMaps.flatMap(map => map.boxes.map(box => ({map, box})));
  if (!boxes.length) return;
  const bar = controls(parent);
  const draw = figure(row(parent), 'growth-map', 380, 'The damped growth rate of each wave, by the linear theory.');
  menu(bar, 'Map of', boxes, ({box}) => box.label, ({map, box}) => draw(width => growthMapOption(map, box, width)));
}
