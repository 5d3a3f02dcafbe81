// The part of the ground that the map shows. Places are [x, y] in metres.
import { $ } from "./dom.js";

const ASPECT = 16 / 9;
const svg = $("#map svg");

// `steered` is set once the user has zoomed or panned, after which the view no longer fits itself.
export const view = { x: 50, y: 50, width: 200, steered: false, unit: { size: 1, symbol: "m" } };

export const inUnits = (metres) => Math.round((metres / view.unit.size) * 100) / 100;
export const lengthText = (metres) => `${inUnits(metres)} ${view.unit.symbol}`;

export function edges() {
  const height = view.width / ASPECT;
  return { west: view.x - view.width / 2, north: view.y + height / 2, height };
}

// A round length of about this share of the view's width.
export function roundLength(share) {
  const rough = (view.width * share) / view.unit.size;
  const power = 10 ** Math.floor(Math.log10(rough));
  return [1, 2, 5, 10].find((size) => size * power >= rough) * power * view.unit.size;
}

export function inView([x, y]) {
  return Math.abs(x - view.x) < view.width / 2 && Math.abs(y - view.y) < view.width / ASPECT / 2;
}

function span(points, axis) {
  const values = points.length ? points.map((point) => point[axis]) : [0, 100];
  const least = values.reduce((a, b) => Math.min(a, b));
  const most = values.reduce((a, b) => Math.max(a, b));
  return { middle: (least + most) / 2, size: most - least };
}

export function fit(points) {
  const across = span(points, 0);
  const up = span(points, 1);
  const width = 1.3 * Math.max(across.size, up.size * ASPECT, 5);
  Object.assign(view, { x: across.middle, y: up.middle, width, steered: false });
}

export function pan(east, north) {
  Object.assign(view, { x: view.x + east, y: view.y + north, steered: true });
}

// The place `about` stays where it is on the screen.
export function zoom(factor, about = [view.x, view.y]) {
  if (view.width * factor < 2 || view.width * factor > 1e5) return;
  pan((about[0] - view.x) * (1 - factor), (about[1] - view.y) * (1 - factor));
  view.width *= factor;
}

export const metresPerPixel = () => view.width / svg.getBoundingClientRect().width;

export function placeOf({ clientX, clientY }) {
  const box = svg.getBoundingClientRect();
  const { west, north, height } = edges();
  const share = (offset, size) => Math.min(Math.max(offset / size, 0.01), 0.99);
  const x = west + share(clientX - box.left, box.width) * view.width;
  const y = north - share(clientY - box.top, box.height) * height;
  const step = roundLength(0.002);
  return [x, y].map((value) => Math.round(value / step) * step);
}

export function putAt(target, [x, y]) {
  const { west, north, height } = edges();
  target.style.left = `${(100 * (x - west)) / view.width}%`;
  target.style.top = `${(100 * (north - y)) / height}%`;
}
