// The buttons on the map: one for each point, which is moved by pointer or by keys, and one for each field to pick.
import { $, button } from "./dom.js";
import { ARROWS, LEAST_DRAG } from "./steering.js";
import { inUnits, inView, placeOf, putAt, roundLength, view } from "./viewport.js";

const NAMES = { corner: "Corner", hydrant: "Hydrant", mainline: "Mainline point", position: "Position", picture: "Picture point" };
const LONE = { cursor: ["New point", "+"], water: ["The water", "W"] };
const MARKS = { hydrant: "H", mainline: "M", picture: "P" };
const TURN = 15; // degrees
const layer = $("#handles");

export const nameOf = ({ kind, index }) => LONE[kind]?.[0] ?? `${NAMES[kind]} ${index + 1}`;

// Returns the point as a key moves or turns it, or nothing for any other key.
function nudged([x, y, angle], event, turns) {
  if (event.key in ARROWS) {
    const step = roundLength(0.005) * (event.shiftKey ? 10 : 1);
    const [east, north] = ARROWS[event.key];
    return [x + east * step, y + north * step, angle];
  }
  if (turns && event.key.toLowerCase() === "r") return [x, y, (angle + (event.shiftKey ? 360 - TURN : TURN)) % 360];
}

// `map` is told to choose, hold, release, press or remove the handle, and gives its point.
function handleButton(id, handle, map) {
  const { kind, index } = handle;
  const made = button(LONE[kind]?.[1] ?? `${MARKS[kind] ?? ""}${index + 1}`, () => map.press(handle));
  let start;
  made.id = id;
  made.className = `handle ${kind}`;
  made.onfocus = () => map.choose(handle);
  made.onkeyup = made.onblur = made.onlostpointercapture = () => map.release();
  made.onkeydown = (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (["Delete", "Backspace"].includes(event.key)) return map.remove(handle);
    const point = nudged(map.pointOf(handle), event, kind === "position");
    if (!point) return;
    event.preventDefault();
    if (!inView(point)) view.width *= 1.5;
    map.hold(handle, point);
  };
  made.onpointerdown = (event) => {
    start = event;
    made.setPointerCapture(event.pointerId);
  };
  made.onpointermove = (event) => {
    if (!made.hasPointerCapture(event.pointerId)) return;
    if (start && Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) <= LEAST_DRAG) return;
    start = undefined;
    map.hold(handle, [...placeOf(event), map.pointOf(handle)[2]]);
  };
  return made;
}

function drawHandle(handle, map) {
  const id = `${handle.kind}-${handle.index}`;
  const point = map.pointOf(handle);
  const made = document.getElementById(id) ?? layer.appendChild(handleButton(id, handle, map));
  const angle = handle.kind === "position" ? `, ${Math.round(point[2])}°` : "";
  made.ariaLabel = `${nameOf(handle)}, at ${inUnits(point[0])}, ${inUnits(point[1])} ${view.unit.symbol}${angle}`;
  made.hidden = !inView(point);
  putAt(made, point);
  return made;
}

function drawField({ number, name, ring }, map) {
  const id = `field-${number}`;
  const made = document.getElementById(id) ?? layer.appendChild(button("", () => map.pick(number)));
  const middle = [0, 1].map((axis) => ring.reduce((sum, point) => sum + point[axis], 0) / ring.length);
  Object.assign(made, { id, className: "handle pick", textContent: name, hidden: !inView(middle) });
  putAt(made, middle);
  return made;
}

// Buttons are kept from one drawing to the next, so that focus and a drag carry on.
export function drawHandles(handles, fields, map) {
  const wanted = new Set([...handles.map((handle) => drawHandle(handle, map)), ...fields.map((field) => drawField(field, map))]);
  for (const old of [...layer.children]) if (!wanted.has(old)) old.remove();
}
