// The scenario's page under the map. While the site is being built again, the old page and its PDF are put away.
import { $, setText } from "./dom.js";

const POLL = 500; // ms
const REBUILDING = "The page and its PDF are being built again…";
const frame = $("#page");
let address;
let savedAt = 0; // by the server's clock
let shownBuild;

function show(notice) {
  setText($("#building"), notice);
  frame.hidden = $("#open").hidden = Boolean(notice);
}

export function noteSave(time) {
  savedAt = time;
  show(REBUILDING);
}

async function poll() {
  const status = await fetch("/.preview/status").then((reply) => reply.json()).catch(() => null);
  if (!status) return show("The server does not answer.");
  if (!status.build) return show("The page is being built…");
  if (status.building || status.began < savedAt) return show(REBUILDING);
  if (status.error) return show(`The page could not be built. ${status.error}`);
  if (shownBuild === status.began) return show("");
  shownBuild = status.began;
  frame.src = address;
  await new Promise((resolve) => (frame.onload = resolve));
}

export async function watchSavedPage(path) {
  if (address) return;
  address = $("#open").href = `/${path.split("/").map(encodeURIComponent).join("/")}`;
  for (;;) {
    await poll();
    await new Promise((resolve) => setTimeout(resolve, POLL));
  }
}
