// Zooming and panning the map, by pointer, wheel, buttons and keys.
import { $, all } from "./dom.js";
import { metresPerPixel, pan, placeOf, view, zoom } from "./viewport.js";

export const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
export const LEAST_DRAG = 3; // pixels; a shorter one is a click
const ZOOM_KEYS = { "+": 2 / 3, "=": 2 / 3, "-": 1.5 };
const map = $("#map");

export function watchSteering(draw, onClick) {
  let last;
  let dragged = false;
  map.onpointerdown = (event) => {
    if (event.target.closest("button")) return;
    last = event;
    dragged = false;
    map.setPointerCapture(event.pointerId);
  };
  map.onpointermove = (event) => {
    if (!map.hasPointerCapture(event.pointerId)) return;
    const right = event.clientX - last.clientX;
    const down = event.clientY - last.clientY;
    dragged ||= Math.hypot(right, down) > LEAST_DRAG;
    if (!dragged) return;
    last = event;
    pan(-right * metresPerPixel(), down * metresPerPixel());
    draw();
  };
  map.onclick = (event) => {
    if (!dragged && !event.target.closest("button")) onClick(placeOf(event));
  };
  // Without Ctrl, which a pinch on a touchpad also sends, the wheel scrolls the page.
  map.onwheel = (event) => {
    if (!event.ctrlKey) return;
    event.preventDefault();
    zoom(event.deltaY > 0 ? 1.15 : 1 / 1.15, placeOf(event));
    draw();
  };
  map.onkeydown = (event) => {
    if (event.target !== map || event.ctrlKey || event.metaKey) return;
    if (event.key in ARROWS) pan(...ARROWS[event.key].map((sign) => (sign * view.width) / 10));
    else if (event.key in ZOOM_KEYS) zoom(ZOOM_KEYS[event.key]);
    else return;
    event.preventDefault();
    draw();
  };
  for (const button of all("[data-zoom]")) {
    button.onclick = () => {
      zoom(Number(button.dataset.zoom));
      draw();
    };
  }
  addEventListener("resize", draw);
}
