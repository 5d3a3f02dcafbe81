// Setting new points on the map, one by one. A sketch that is not finished outlasts a reload.
import { $, all, setText } from "./dom.js";
import { outlineEdits, pointEdits, routeEdits, scaleEdits } from "./points.js";
import { name } from "./session.js";
import { roundLength, view } from "./viewport.js";

const FEWEST = { corner: 3, mainline: 2, scale: 2 }; // points, where one is not enough
const STORE = `sketch ${name}`;
const HINTS = {
  idle: "Drag a point, or move it with the arrow keys. R turns a position, and Delete removes a point. Drag the ground to pan.",
  one: "Click the map, or move the cross with the arrow keys and press Enter.",
  several: "For each point, click the map, or move the cross with the arrow keys and press Enter. Then choose Finish.",
  scale: "Click two places on the picture, type how far apart they are on the ground, and choose Finish.",
  fields: "This file has several fields. Pick yours on the map.",
  unscaled: "The picture has no scale yet. Choose Scale the picture.",
};
const distance = $("#distance");

export let sketch = JSON.parse(sessionStorage.getItem(STORE)); // { kind, points, cursor }
let map;

function hint(draft) {
  if (sketch) return HINTS[sketch.kind] ?? (sketch.kind in FEWEST ? HINTS.several : HINTS.one);
  if (draft.fields.length && !draft.rings.length) return HINTS.fields;
  return draft.picture && !draft.picture.scaled ? HINTS.unscaled : HINTS.idle;
}

export function drawTools(draft) {
  sessionStorage.setItem(STORE, JSON.stringify(sketch));
  $("#map").classList.toggle("placing", Boolean(sketch));
  for (const tool of all("[data-place]")) tool.hidden = Boolean(sketch);
  $("[data-place=scale]").hidden ||= !draft.picture;
  $("#cancel").hidden = !sketch;
  $("#finish").hidden = !(sketch?.kind in FEWEST);
  $("#finish").disabled = !(sketch?.points.length >= FEWEST[sketch?.kind]);
  distance.parentNode.hidden = sketch?.kind !== "scale";
  setText($("span", distance.parentNode), view.unit.symbol);
  setText($("#hint"), hint(draft));
}

function finish() {
  const { kind, points } = sketch;
  const draft = map.draft();
  if (kind === "scale") {
    if (!distance.reportValidity()) return;
    sketch = null;
    view.steered = false;
    map.edit(scaleEdits(draft, points, distance.valueAsNumber * view.unit.size));
    return $("[data-place=corner]").focus();
  }
  sketch = null;
  const kept = kind in FEWEST || kind === "water" ? [] : draft.handles[kind];
  const index = kept.length;
  const write = { corner: outlineEdits, mainline: routeEdits }[kind];
  const edits = write ? write(draft, points) : pointEdits(draft, { kind, index }, points[0], "insert");
  draft.handles[kind] = [...kept, ...points];
  map.edit(edits);
  $(`#${kind}-${index}`).focus();
}

export function put(place = sketch?.cursor) {
  if (!sketch) return;
  sketch.cursor = [place[0], place[1], 0];
  if (String(sketch.points.at(-1)) !== String(sketch.cursor)) sketch.points.push(sketch.cursor);
  if (sketch.kind === "scale") sketch.points = sketch.points.slice(-2);
  if (sketch.kind in FEWEST) map.draw();
  else finish();
}

function cancel() {
  const { kind } = sketch;
  sketch = null;
  map.draw();
  $(`[data-place=${kind}]`).focus();
}

export function watchPlacing(owner) {
  map = owner;
  for (const tool of all("[data-place]")) {
    tool.onclick = () => {
      const step = roundLength(0.005);
      const middle = [view.x, view.y].map((value) => Math.round(value / step) * step);
      sketch = { kind: tool.dataset.place, points: [], cursor: [...middle, 0] };
      map.draw();
      $("#cursor-0").focus();
    };
  }
  $("#finish").onclick = finish;
  $("#cancel").onclick = cancel;
  addEventListener("keydown", (event) => {
    if (event.key === "Escape" && sketch) cancel();
  });
}
