// A slice of the smoothed field, with its axes and the legend of its colours.

const slice = {normal: AXES.indexOf(data.slice.normal.toLowerCase())};
slice.share = data.slice.position / SIDES[slice.normal];
const sliceAxes = echarts.init(section('axes'), null, {renderer: 'svg'});
const WALL = 3;
const inPlane = () => [0, 1, 2].filter(axis => axis !== slice.normal);

const plainAxis = (name, max, more) => ({
  type: 'value', name, min: 0, max, nameLocation: 'middle', nameGap: 24, nameTextStyle: {color: INK}, splitLine: {show: false},
  axisLine: {show: true, onZero: false, lineStyle: {color: SOFT}}, axisTick: {show: true},
  axisLabel: {hideOverlap: true, formatter: value => digits(value, 6)}, ...more,
});

function layOutSlice() {
  sliceAxes.resize();
  const {key} = slice, [across, up] = inPlane();
  // A longer box is stretched across, or it would be a line.
  const aspect = Math.max(1 / 5, Math.min(5, SIDES[up] / SIDES[across]));
  const room = {width: sliceAxes.getWidth() - 190, height: sliceAxes.getHeight() - 50};
  const width = Math.round(Math.min(room.width, room.height / aspect)), height = Math.round(width * aspect);
  const plane = {left: Math.round(50 + (room.width - width) / 2), top: Math.round(8 + (room.height - height) / 2), width, height};
  const legend = {left: plane.left + width + 64, top: 8, width: key.shade ? 44 : 16, height: room.height};
  const scale = ({label, ticks}, more) =>
    plainAxis(label, ticks.length - 1, {gridIndex: 1, interval: 1, axisLabel: {formatter: i => ticks[i]}, ...more});
  const side = (axis, pixels, more) => plainAxis(AXES[axis], SIDES[axis], {splitNumber: Math.max(1, Math.round(pixels / 80)), ...more});
  sliceAxes.setOption({
    animation: false, grid: [plane, legend],
    xAxis: [side(across, width), key.shade ? scale(key.shade) : {gridIndex: 1, show: false}],
    yAxis: [side(up, height, {nameGap: 34}), scale(key.hue, {nameGap: 34})],
  }, true);
  for (const [id, area] of [['plane', plane], ['key', legend]]) {
    Object.entries(area).forEach(([name, pixels]) => section(id).style[name] = pixels + 'px');
  }
  sharp(section('key')).drawImage(painted(key, 64, TOP + 1, (shade, hue) => colourAt(hue, 4 * shade)), 0, 0, legend.width, legend.height);
}

/** A function that gives a channel's level in a cell of the slice. */
function levelsIn({cells, field}) {
  const strides = [1, cells[0], cells[0] * cells[1]], [across, up] = inPlane();
  const first = strides[slice.normal] * Math.floor(slice.share * cells[slice.normal]);
  return (column, row, channel) => field[CHANNELS * (first + column * strides[across] + row * strides[up]) + channel.index];
}

function drawArrows(context, scene, width, height) {
  const level = levelsIn(scene), [across, up] = inPlane(), apart = 22;
  const [columns, rows] = [width, height].map(pixels => Math.floor(pixels / apart));
  for (let i = 0; i < columns * rows; i++) {
    const u = (i % columns + 0.5) / columns, v = (Math.floor(i / columns) + 0.5) / rows;
    const [yaw, pitch] = [slice.key.hue, slice.key.shade]
      .map(channel => level(Math.floor(u * scene.cells[across]), Math.floor(v * scene.cells[up]), channel));
    if (yaw === UNKNOWN) continue;
    const phi = 2 * Math.PI * yaw / TOP, theta = Math.PI * pitch / TOP;
    const heading = [Math.sin(theta) * Math.cos(phi), Math.sin(theta) * Math.sin(phi), Math.cos(theta)];
    const dx = apart * heading[across], dy = -apart * heading[up];
    const at = (along, aside) => [u * width + along * dx - aside * dy, (1 - v) * height + along * dy + aside * dx];
    Object.assign(context, {strokeStyle: heading[2] < -0.5 ? '#fff' : INK, lineWidth: 1}).beginPath();
    [[-0.4, 0], [0.4, 0], [0.15, 0.17], [0.4, 0], [0.15, -0.17]].forEach(point => context.lineTo(...at(...point)));
    context.stroke();
  }
}

/** Draws the slice, faded a share of the way into that of the next scene. */
function drawSlice(scene, next, share) {
  const canvas = section('plane'), context = sharp(canvas), {clientWidth: width, clientHeight: height} = canvas;
  const {key, normal} = slice, [across, up] = inPlane();
  for (const [each, alpha] of [[scene, 1], [next, share]]) {
    const level = levelsIn(each);
    context.globalAlpha = alpha;
    context.drawImage(painted(key, each.cells[across], each.cells[up],
      (column, row) => colourAt(level(column, row, key.hue), key.shade ? level(column, row, key.shade) : 0)), 0, 0, width, height);
  }
  context.globalAlpha = 1;
  context.fillStyle = INK;
  if (WALLED[across]) [0, width - WALL].forEach(x => context.fillRect(x, 0, WALL, height));
  if (WALLED[up]) [0, height - WALL].forEach(y => context.fillRect(0, y, width, WALL));
  const shown = share < 0.5 ? scene : next, {defects} = shown;
  if (key.name === 'heading') drawArrows(context, shown, width, height);
  Object.assign(context, {fillStyle: '#fff', strokeStyle: INK, lineWidth: 1.5});
  for (let i = 0; i < defects.length; i += 6) {
    if (defects[i + normal] <= slice.share && slice.share < defects[i + 3 + normal]) {
      context.beginPath();
      context.arc(width * defects[i + across], height * (1 - defects[i + up]), 4.5, 0, 2 * Math.PI);
      context.fill();
      context.stroke();
    }
  }
}

function steerSlice(redraw) {
  const bar = section('slice').querySelector('.controls');
  const position = element('input', {id: 'position', type: 'range', min: 0, max: 0.9999, step: 'any', autocomplete: 'off', ariaLabel: 'position'});
  const where = element('output');
  const change = settings => {
    position.value = Object.assign(slice, settings).share;
    where.textContent = '= ' + digits(slice.share * SIDES[slice.normal]);
    redraw();
  };
  // The menus open on what the command asked for.
  choices['slice Show'] ??= data.slice.quantity.toLowerCase();
  choices['slice Slice at'] ??= AXES[slice.normal];
  slice.key = keys[0];
  menu(bar, 'Show', keys, key => key.name, key => layOutSlice(change({key})));
  menu(bar, 'Slice at', [0, 1, 2], axis => AXES[axis], normal => layOutSlice(change({normal})));
  bar.append(where, position);
  where.style.width = '3.6rem';
  position.oninput = () => change({share: Number(position.value)});
}
