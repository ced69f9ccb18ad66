
// Builds the page from its JSON content. All text goes in through textContent.
const byId = (id) => document.getElementById(id);
const content = JSON.parse(byId('content').textContent);

// The colours of Okabe and Ito, which readers with a colour deficiency can tell apart.
const LINES = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000'];

function add(parent, tag, text = '', className = '') {
  return parent.appendChild(Object.assign(document.createElement(tag), { textContent: text, className }));
}

function addPanels(row) {
  add(byId('maps'), 'h2', row.title);
  add(byId('maps'), 'p', row.caption);
  const grid = add(byId('maps'), 'div', '', 'row');
  return row.panels.map(({ title, frames }) => {
    const figure = add(grid, 'figure');
    const reading = add(add(figure, 'figcaption', title), 'output');
    const panel = { frames, canvas: add(figure, 'canvas'), describe: () => '' };
    panel.canvas.onmousemove = (event) => (reading.textContent = panel.describe(event.offsetX, event.offsetY));
    panel.canvas.onmouseleave = () => (reading.textContent = '');
    return panel;
  });
}

const DAY = 86400;

// Dates are drawn in UTC, which stands for the case's own clock wherever the page is opened.
const iso = (seconds) => new Date(Math.round(seconds) * 1000).toISOString();

function dateTicks(_, splits, axis, space, step) {
  const length = step >= 365 * DAY ? 4 : step >= 28 * DAY ? 7 : 10;
  const clock = (at) => iso(at).slice(11, step < 60 ? 19 : 16);
  return splits.map((at) => (step >= DAY ? iso(at + DAY / 2).slice(0, length) : `${clock(at)}\n${iso(at).slice(0, 10)}`));
}

// Measurements are drawn from their own lists, since several may share a time.
function drawMarkers(drawn, curve) {
  const { ctx, bbox } = drawn;
  const size = (curve.x.length > 200 && curve.mark === 'DOT' ? 1.5 : 3.5) * devicePixelRatio;
  ctx.save();
  ctx.setLineDash([]);
  ctx.lineWidth = 1.5 * devicePixelRatio;
  ctx.strokeStyle = ctx.fillStyle = LINES[curve.colour % LINES.length];
  curve.x.forEach((at, k) => {
    const [x, y] = [drawn.valToPos(at, 'x', true), drawn.valToPos(curve.y[k], 'y', true)];
    if (x < bbox.left - 1 || x > bbox.left + bbox.width + 1) return;
    ctx.beginPath();
    if (curve.mark === 'DOT') {
      ctx.arc(x, y, size, 0, 2 * Math.PI);
      ctx.fill();
    } else {
      [[-1.6, -1], [1.6, -1], [0, 1.8]].forEach(([right, down]) => ctx.lineTo(x + right * size, y + down * size));
      ctx.closePath();
      ctx.stroke();
    }
  });
  ctx.restore();
}

function plot(figure, chart) {
  const size = () => ({ width: figure.clientWidth, height: 290 });
  const series = chart.curves.map((curve) => ({
    label: curve.name,
    class: curve.mark.toLowerCase(),
    stroke: LINES[curve.colour % LINES.length],
    dash: curve.colour < LINES.length ? [] : [6, 4],
    width: 2,
    points: { show: false },
    value: (_, value) => (value == null ? '' : brief(value, 5)),
    ...(curve.mark === 'LINE' ? {} : { paths: () => null }),
  }));
  const values = (_, splits) => splits.map((value) => brief(value, 8));
  const foot = chart.dated ? { values: dateTicks, space: 85 } : { values };
  const moment = (_, at) => (at == null ? '' : chart.dated ? iso(at).slice(0, 16).replace('T', ' ') : brief(at, 6));
  const marked = (drawn) => chart.curves.filter((curve, k) => curve.mark !== 'LINE' && drawn.series[k + 1].show);
  const range = (drawn, low, high) => {
    const measured = marked(drawn).flatMap((curve) => curve.y);
    if (low == null) return [0, 1];
    const ends = [Math.min(low, ...measured), Math.max(high, ...measured)];
    // uPlot takes a span below 1e-9 for none, but a core may hold nanograms.
    const scale = ends[1] - ends[0] > 1e-15 && Math.max(-ends[0], ends[1]) < 1e-6 ? 1e9 : 1;
    return uPlot.rangeNum(ends[0] * scale, ends[1] * scale, 0.1, true).map((end) => end / scale);
  };
  const options = {
    ...size(),
    tzDate: (at) => uPlot.tzDate(new Date(at * 1000), 'Etc/UTC'),
    scales: { x: { time: chart.dated }, y: { range } },
    series: [{ label: chart.axes[0], value: moment }, ...series],
    axes: [{ label: chart.axes[0], ...foot }, { label: chart.axes[1], values, size: 70 }],
    hooks: { draw: [(drawn) => marked(drawn).forEach((curve) => drawMarkers(drawn, curve))] },
  };
  const drawn = new uPlot(options, uPlot.join(chart.curves.map((curve) => [curve.x, curve.y])), figure);
  figure.querySelectorAll('.u-marker').forEach((marker, k) => (marker.style.color = k > 0 ? LINES[chart.curves[k - 1].colour % LINES.length] : ''));
  addEventListener('resize', () => drawn.setSize(size()));
}

function addTable({ title, rows }) {
  add(byId('tables'), 'h2', title);
  const table = add(add(byId('tables'), 'div', '', 'scroll'), 'table');
  rows.forEach((cells, k) => {
    const row = add(table, 'tr');
    cells.forEach((cell) => add(row, k === 0 ? 'th' : 'td', cell));
  });
}

const panels = content.maps.flatMap(addPanels);
let requests = 0;

// A later request overtakes an earlier one that is still being unpacked.
async function show() {
  const request = ++requests;
  const [time, slice] = [byId('time').valueAsNumber, byId('slice').selectedIndex];
  const frames = panels.map((panel) => panel.frames[Math.min(time, panel.frames.length - 1)]);
  const codes = await Promise.all(frames.map((frame) => inflate(frame.slices[slice])));
  if (request === requests) {
    panels.forEach((panel, k) => (panel.describe = drawMap(panel.canvas, content.slices[slice], frames[k], codes[k])));
    byId('moment').textContent = content.times[time] ?? '';
  }
}

let timer = null;

function togglePlay() {
  const slider = byId('time');
  const advance = () => {
    slider.value = (slider.valueAsNumber + 1) % content.times.length;
    show();
    if (timer !== null && slider.value === slider.max) togglePlay();
  };
  timer = timer === null ? setInterval(advance, 250) : clearInterval(timer) ?? null;
  byId('play').textContent = timer === null ? 'Play' : 'Pause';
}

document.title = byId('title').textContent = content.title;
content.sentences.forEach((sentence) => add(byId('sentences'), 'p', sentence));
content.slices.forEach((slice) => add(byId('slice'), 'option', slice.label));
content.tables.forEach(addTable);
content.charts
  .map((chart) => [add(add(byId('charts'), 'figure'), 'figcaption', chart.title).parentNode, chart])
  .forEach(([figure, chart]) => plot(figure, chart));
byId('time').value = byId('time').max = Math.max(0, content.times.length - 1);
byId('clock').hidden = content.times.length < 2;
byId('slicer').hidden = content.slices.length < 2;
byId('time').oninput = byId('slice').onchange = show;
byId('play').onclick = togglePlay;
addEventListener('resize', show);
show();
