// The map, and the boxes of its chosen point. A handle is { kind, index }, and its point is [x, y, angle].
import { $, setText } from "./dom.js";
import { drawMap } from "./drawing.js";
import { drawHandles, nameOf } from "./handles.js";
import { drawTools, put, sketch, watchPlacing } from "./placing.js";
import { pointEdits } from "./points.js";
import { watchSteering } from "./steering.js";
import { fit, inUnits, inView, view } from "./viewport.js";

const panel = $("#point");
const boxes = panel.elements;
let draft, plan, chosen, onEdit;
let held; // { handle, point } while one is being moved
let subject; // the files that the view was last fitted to

export const isHeld = () => Boolean(held);

function pointOf({ kind, index }) {
  if (kind === "cursor") return sketch.cursor;
  const isHeldOne = held?.handle.kind === kind && held.handle.index === index;
  return isHeldOne ? held.point : draft.handles[kind][index];
}

function removable({ kind }) {
  return kind === "corner" ? draft.handles.corner.length > 3 : !["cursor", "picture"].includes(kind);
}

function drawPanel() {
  const point = chosen && !sketch && pointOf(chosen);
  panel.hidden = !point;
  if (!point) return;
  $("strong", panel).textContent = `${nameOf(chosen)}, in ${view.unit.symbol}`;
  const values = { x: inUnits(point[0]), y: inUnits(point[1]), angle: Math.round(point[2] * 100) / 100 };
  for (const [name, value] of Object.entries(values)) {
    if (boxes[name] !== document.activeElement) boxes[name].value = value;
  }
  boxes.angle.parentNode.hidden = chosen.kind !== "position";
  boxes.insert.hidden = !["corner", "mainline"].includes(chosen.kind) || draft.handles[chosen.kind].includes(null);
  boxes.remove.disabled = !removable(chosen);
}

function draw() {
  if (!draft) return;
  const points = {};
  const handles = sketch ? [{ kind: "cursor", index: 0 }] : [];
  for (const [kind, written] of Object.entries(draft.handles)) {
    points[kind] = written.map((_, index) => pointOf({ kind, index }));
    handles.push(...written.flatMap((point, index) => (point ? [{ kind, index }] : [])));
  }
  drawMap({ ...draft, handles: points }, plan, sketch ? [...sketch.points, sketch.cursor] : []);
  drawHandles(handles, draft.fields, map);
  drawPanel();
  drawTools(draft);
}

function edit(edits, box) {
  onEdit(edits, box);
  draw();
}

// With no point, the handle's own is removed.
function change(handle, point, action = "set", box = undefined) {
  const edits = pointEdits(draft, handle, point, action);
  draft.handles[handle.kind].splice(handle.index, action === "set" ? 1 : 0, ...(point ? [point] : []));
  edit(edits, box);
}

// What the handles and the placing of new points can ask of the map.
const map = {
  draft: () => draft,
  draw,
  edit,
  pointOf,
  pick: (number) => edit([{ name: "field.feature", value: number }]),
  press: (handle) => handle.kind === "cursor" && put(),
  choose(handle) {
    if (handle.kind !== "cursor") chosen = handle;
    drawPanel();
  },
  hold(handle, point) {
    if (handle.kind === "cursor") sketch.cursor = point;
    else held = { handle, point };
    draw();
  },
  release() {
    if (!held) return;
    const { handle, point } = held;
    held = undefined;
    change(handle, point);
  },
  remove(handle) {
    if (!removable(handle)) return;
    chosen = undefined;
    $(`[data-place=${handle.kind}]`).focus();
    change(handle, null);
  },
};

// The field alone once there is one, and until then whatever helps to find it.
function extent() {
  const points = [...draft.rings.flat(), ...Object.values(draft.handles).flat().filter(Boolean)];
  if (!draft.rings.length) points.push(...draft.fields.flatMap((field) => field.ring));
  const isTraced = draft.data["field.outline"] || draft.data["field.boundary"];
  if (draft.picture && !isTraced) points.push(...draft.picture.corners);
  return points;
}

export function showDraft(latest) {
  draft = latest;
  view.unit = draft.unit;
  const files = JSON.stringify([draft.data["field.boundary"], draft.data["field.feature"], draft.picture?.id]);
  if (files !== subject || (!view.steered && !extent().every(inView))) fit(extent());
  subject = files;
  setText($("#area"), draft.area && `The field is ${draft.area}.`);
  draw();
}

export function showWater(latest) {
  plan = latest;
  draw();
}

function typePoint({ target }) {
  if (!panel.checkValidity()) return;
  const point = [...pointOf(chosen)];
  const axis = ["x", "y", "angle"].indexOf(target.name);
  point[axis] = target.valueAsNumber * (target.name === "angle" ? 1 : view.unit.size);
  // A rectangle's first touch makes its outline too, which a later keystroke must not take back.
  const makesOutline = chosen.kind === "corner" && !draft.data["field.outline"];
  change(chosen, point, "set", makesOutline ? undefined : target);
}

function insertAfterChosen() {
  const { kind, index } = chosen;
  const points = draft.handles[kind];
  const before = kind === "mainline" ? Math.min(index, points.length - 2) : index;
  const next = points[(before + 1) % points.length];
  change({ kind, index: before + 1 }, points[before].map((value, axis) => (value + next[axis]) / 2), "insert");
  $(`#${kind}-${before + 1}`).focus();
}

// `edited` is told of each edit, with any box that it is being typed in, and `finished` when that box is left.
export function watchMap(edited, finished) {
  onEdit = edited;
  watchSteering(draw, put);
  watchPlacing(map);
  $("#fit").onclick = () => {
    fit([...extent(), ...draft.fields.flatMap((field) => field.ring)]);
    draw();
  };
  panel.onsubmit = (event) => event.preventDefault();
  panel.oninput = typePoint;
  panel.onchange = finished;
  boxes.remove.onclick = () => map.remove(chosen);
  boxes.insert.onclick = insertAfterChosen;
}
