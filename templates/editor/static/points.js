// The edits that move, add or remove one point of the map. A point is [x, y, angle] in metres and degrees.
import { CONTROLS, rowsOf } from "./values.js";
import { lengthText, view } from "./viewport.js";

const rows = (draft, name) => rowsOf(CONTROLS[name], draft.data[name]);
const place = ([x, y]) => [lengthText(x), lengthText(y)];
const keys = (values) => Object.entries(values).map(([name, value]) => ({ name, value }));

// A pipe that is first drawn is given a size, once.
function newPipe(draft, table) {
  return keys(draft.newPipes[table]).filter(({ name }) => draft.data[name] === undefined);
}

function cornerOf(draft, [x, y]) {
  const size = draft.outlineUnit ?? view.unit.size;
  return [x, y].map((value) => Math.round((value / size) * 100) / 100);
}

export function outlineEdits(draft, points) {
  const unit = draft.outlineUnit ? {} : { "field.outline_unit": view.unit.symbol };
  return keys({ "field.outline": points.map((point) => cornerOf(draft, point)), ...unit });
}

export function routeEdits(draft, points) {
  const route = points.map(place);
  const via = route.length > 2 ? route.slice(1, -1) : null;
  const ends = keys({ "mainline.from": route[0], "mainline.via": via, "mainline.to": route.at(-1) });
  return [...ends, ...newPipe(draft, "mainline")];
}

// A rectangle becomes an outline when a corner is first touched.
function corner(draft, row, point, action) {
  const rectangle = draft.data["field.outline"] ? [] : outlineEdits(draft, draft.handles.corner);
  return [...rectangle, { name: "field.outline", row, action, value: point && cornerOf(draft, point) }];
}

function hydrant(draft, row, point, action) {
  return [{ name: "hose.hydrants", row, action, value: point && place(point) }, ...newPipe(draft, "hose")];
}

// When an end is removed, the nearest bend becomes the end. The pipe's size stays, whatever is left.
function mainline(draft, index, point, action) {
  const bends = rows(draft, "mainline.via");
  const isEnd = action === "set" && (index === 0 || index === bends.length + 1);
  if (!isEnd) return [{ name: "mainline.via", row: index - 1, action, value: point && place(point) }];
  const name = index === 0 ? "mainline.from" : "mainline.to";
  if (point || !bends.length) return [{ name, value: point && place(point) }];
  const row = index === 0 ? 0 : bends.length - 1;
  return [{ name, value: bends[row] }, { name: "mainline.via", row }];
}

// Whatever else a position has, such as its run time, stays with it.
function position(draft, row, point, action) {
  const name = "layout.positions";
  if (!point) return [{ name, row }];
  const [x, y] = place(point);
  const value = { ...(action === "set" && rows(draft, name)[row]), x, y };
  if (point[2] !== (draft.handles.position[row]?.[2] ?? 0)) value.angle = `${Math.round(point[2] * 100) / 100} deg`;
  return [{ name, row, action, value }];
}

function water(draft, index, point) {
  return [{ name: "supply.at", value: point && place(point) }];
}

function picture(draft, index, point) {
  const known = draft.data["field.picture_points"];
  return keys({ "field.picture_points": known.with(index, { ...known[index], at: place(point) }) });
}

const WRITERS = { corner, hydrant, mainline, position, water, picture };

// With no point, the one at this index is removed.
export function pointEdits(draft, { kind, index }, point, action = "set") {
  return WRITERS[kind](draft, index, point, action);
}

function pixelAt({ corners: [origin, right, below], size }, [x, y]) {
  const [a, b, c, d] = [right, below].flatMap((end) => [end[0] - origin[0], end[1] - origin[1]]);
  const toPicture = new DOMMatrix([a, b, c, d, ...origin]).inverse().transformPoint({ x, y });
  return [toPicture.x * size[0], toPicture.y * size[1]].map((value) => Math.round(value * 10) / 10);
}

// The first point stays where it is, and the picture grows or shrinks until the second is this far from it.
export function scaleEdits(draft, [first, second], distance) {
  const growth = distance / Math.hypot(second[0] - first[0], second[1] - first[1]);
  const moved = [0, 1].map((axis) => first[axis] + growth * (second[axis] - first[axis]));
  const known = (clicked, at) => ({ pixel: pixelAt(draft.picture, clicked), at: place(at) });
  return keys({ "field.picture_points": [known(first, first), known(second, moved)] });
}
