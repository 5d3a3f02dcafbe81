// The map's picture. Places are drawn from the view's corner, since a survey's large coordinates would lose digits.
import { $, svgElement } from "./dom.js";
import { edges, lengthText, metresPerPixel, roundLength, view } from "./viewport.js";

const svg = $("#map svg");
const aerial = svgElement("image", { width: 1, height: 1, preserveAspectRatio: "none" });

export const setAerial = (address) => aerial.setAttribute("href", address);

function drawn([x, y]) {
  const { west, north } = edges();
  return [x - west, north - y];
}

function path(className, lines, end = "") {
  const sound = lines.map((line) => line.filter(Boolean)).filter((line) => line.length);
  const d = sound.map((line) => `M${line.map(drawn).join("L")}${end}`).join("");
  return svgElement("path", { class: className, d });
}

function aerialLayer(picture) {
  if (!picture) return [];
  const [[x, y], right, below] = picture.corners.map(drawn);
  aerial.setAttribute("transform", `matrix(${[right[0] - x, right[1] - y, below[0] - x, below[1] - y, x, y]})`);
  return [aerial];
}

function waterLayer(water) {
  if (!water) return [];
  const [west, south, width, height] = water.box;
  const [x, y] = drawn([west, south + height]);
  return [svgElement("image", { class: "wet", href: water.picture, x, y, width, height, preserveAspectRatio: "none" })];
}

function grid() {
  const { west, north, height } = edges();
  const south = north - height;
  const step = roundLength(svg.clientWidth > 500 ? 0.08 : 0.16);
  const marks = (from, span) => Array.from({ length: span / step + 1 }, (_, at) => (Math.ceil(from / step) + at) * step);
  const xs = marks(west, view.width);
  const ys = marks(south, height);
  const size = 12 * metresPerPixel();
  const label = (x, y, value) => svgElement("text", { x, y, "font-size": size }, lengthText(value));
  return [
    path("grid", xs.map((x) => [[x, north], [x, south]])),
    path("grid", ys.map((y) => [[west, y], [west + view.width, y]])),
    ...xs.map((x) => label(x - west + size / 4, height - size / 3, x)),
    ...ys.filter((y) => y > south + 2 * size).map((y) => label(size / 4, north - y - size / 4, y)),
  ];
}

function crossingMark(place) {
  if (!place) return [];
  const [cx, cy] = drawn(place);
  const size = 14 * metresPerPixel();
  const words = { class: "warning", x: cx, y: cy - 1.4 * size, "font-size": size };
  return [svgElement("circle", { class: "crossing", cx, cy, r: size }), svgElement("text", words, "The outline crosses itself")];
}

function lateralAt([x, y, degrees], length) {
  const angle = (degrees * Math.PI) / 180;
  return [-length / 2, length / 2].map((along) => [x + along * Math.cos(angle), y + along * Math.sin(angle)]);
}

// While something is being drawn over a picture, the water would hide what is being traced.
export function drawMap(draft, plan, sketch) {
  const { corner, mainline, position } = draft.handles;
  const rings = corner.length ? [corner, ...draft.rings.slice(1)] : draft.rings;
  const tracing = draft.picture && sketch.length;
  svg.classList.toggle("pictured", Boolean(draft.picture));
  svg.setAttribute("viewBox", `0 0 ${view.width} ${edges().height}`);
  svg.replaceChildren(
    path("ground", rings, "z"),
    ...aerialLayer(draft.picture),
    path("others", draft.fields.map((field) => field.ring), "z"),
    ...waterLayer(!tracing && plan?.water),
    ...grid(),
    path("outline", rings, "z"),
    path("laterals", position.length || tracing ? [] : plan?.laterals ?? []),
    path("hoses", plan?.hoses ?? []),
    path("mains", [mainline, ...(plan?.mains?.slice(1) ?? [])]),
    path("given", position.filter(Boolean).map((point) => lateralAt(point, draft.lateral))),
    path("sketch", [sketch]),
    ...crossingMark(draft.crossing),
  );
}
