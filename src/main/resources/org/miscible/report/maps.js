
// A map's pixels are bytes: 0 to TOP span its range, and the three codes above are marks.
const TOP = 252;
const MARKS = [0xff2fd0, 0xff3b1d, 0xdddddd];
const MARGIN = { left: 80, top: 8, right: 116, bottom: 46 };

function brief(value, digits = 4) {
  const size = Math.abs(value);
  const rounded = Number(value.toPrecision(digits));
  return size !== 0 && (size < 1e-3 || size >= 1e7) ? rounded.toExponential().replace('+', '') : String(rounded);
}

// Multiples of 1, 2 or 5 times a power of ten.
function ticks(from, to, most) {
  const least = (to - from) / Math.max(2, most);
  const decade = 10 ** Math.floor(Math.log10(least));
  const step = decade * [1, 2, 5, 10].find((factor) => factor * decade >= least);
  const first = Math.ceil(from / step - 1e-9);
  return Array.from({ length: Math.floor(to / step + 1e-9) - first + 1 }, (_, k) => (first + k) * step);
}

function palette(stops) {
  const colours = new Uint8ClampedArray(4 * 256).fill(255);
  for (let code = 0; code < 256; code++) {
    const position = (code / TOP) * (stops.length - 1);
    const below = Math.min(Math.floor(position), stops.length - 2);
    for (let channel = 0; channel < 3; channel++) {
      const part = (colour) => (colour >> (16 - 8 * channel)) & 255;
      const from = part(stops[below]);
      colours[4 * code + channel] =
        code > TOP ? part(MARKS[code - TOP - 1]) : from + (position - below) * (part(stops[below + 1]) - from);
    }
  }
  return colours;
}

async function inflate(text) {
  const packed = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream('deflate'));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

function raster(codes, width, height, colours) {
  const image = new ImageData(width, height);
  const table = new Uint32Array(colours.buffer);
  new Uint32Array(image.data.buffer).set(Uint32Array.from(codes, (code) => table[code]));
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  canvas.getContext('2d').putImageData(image, 0, 0);
  return canvas;
}

function uprightLabel(context, text, x, y) {
  context.save();
  context.translate(x, y);
  context.rotate(-Math.PI / 2);
  context.textAlign = 'center';
  context.fillText(text, 0, 0);
  context.restore();
}

function verticalAxis(context, from, to, x, height, outward) {
  context.textAlign = outward < 0 ? 'right' : 'left';
  for (const value of ticks(from, to, height / 32)) {
    const y = MARGIN.top + (height * (to - value)) / (to - from);
    context.fillRect(x, y - 0.5, 4 * outward, 1);
    context.fillText(brief(value, 8), x + 7 * outward, y);
  }
}

// Draws one slice of one frame with its axes and colour bar, and returns what lies under a point of the canvas.
function drawMap(canvas, slice, frame, codes) {
  const [columns, rows] = slice.size;
  const [x0, x1, y0, y1] = slice.extent;
  const width = Math.min(canvas.clientWidth - MARGIN.left - MARGIN.right, (520 * columns) / rows);
  const height = (width * rows) / columns;
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = (height + MARGIN.top + MARGIN.bottom) * devicePixelRatio;
  const context = canvas.getContext('2d');
  context.scale(devicePixelRatio, devicePixelRatio);
  const colours = palette(frame.stops);
  const bar = MARGIN.left + width + 14;
  const bottom = MARGIN.top + height;
  context.drawImage(raster(codes, columns, rows, colours), MARGIN.left, MARGIN.top, width, height);
  const shades = Uint8Array.from({ length: TOP + 1 }, (_, k) => TOP - k);
  context.drawImage(raster(shades, 1, TOP + 1, colours), bar, MARGIN.top, 14, height);
  Object.assign(context, { font: '12px system-ui, sans-serif', textBaseline: 'middle', textAlign: 'center' });
  for (const value of ticks(x0, x1, width / 70)) {
    const x = MARGIN.left + (width * (value - x0)) / (x1 - x0);
    context.fillRect(x - 0.5, bottom, 1, 4);
    context.fillText(brief(value, 8), x, bottom + 14);
  }
  context.fillText(slice.axes[0], MARGIN.left + width / 2, bottom + 32);
  // A column is a strip, with no second axis.
  if (slice.axes[1]) verticalAxis(context, y0, y1, MARGIN.left, height, -1);
  verticalAxis(context, frame.range[0], frame.range[1], bar + 14, height, 1);
  uprightLabel(context, slice.axes[1], 9, MARGIN.top + height / 2);
  uprightLabel(context, frame.label, bar + 88, MARGIN.top + height / 2);
  return (x, y) => {
    const [u, v] = [(x - MARGIN.left) / width, (y - MARGIN.top) / height];
    const code = u >= 0 && u < 1 && v >= 0 && v < 1 ? codes[Math.floor(v * rows) * columns + Math.floor(u * columns)] : 255;
    const value = frame.range[0] + (code / TOP) * (frame.range[1] - frame.range[0]);
    const point = [x0 + u * (x1 - x0), y1 - v * (y1 - y0)].filter((_, axis) => slice.axes[axis]);
    return code > TOP ? '' : `about ${brief(value, 3)} at (${point.map((at) => brief(at)).join(', ')})`;
  };
}
