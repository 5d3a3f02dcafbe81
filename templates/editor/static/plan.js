// The plan's figures and verdict. One cycle is shown at once, and the verdict follows with the season.
import { $, element, paragraph } from "./dom.js";
import { showWater } from "./map.js";
import { remedies } from "./offers.js";
import { ask } from "./server.js";

const PAUSE = 1500; // ms without a change, after which remedies are looked for
let wanted; // the request whose plan is to be shown
let pause;
let takeOver = [];

// Each lane computes one plan at a time, and skips any that a later change has overtaken.
function lane() {
  let last = Promise.resolve();
  return (request, season) => {
    last = last.then(() => request === wanted && ask("plan", { ...request, season }).catch(noPlan));
    return last;
  };
}

const quickLane = lane();
const seasonLane = lane();

function noPlan({ faults }) {
  return { verdict: "There is no plan.", state: "none", problems: faults.map((fault) => fault.text) };
}

function markStale(stale) {
  $("#results").classList.toggle("stale", stale);
  $("#figures").ariaBusy = stale;
}

function showLegend({ colours = [], levels, unit } = {}) {
  const entry = (colour, index) => {
    const swatch = element("span");
    swatch.style.background = colour;
    return element("li", {}, swatch, `${levels[index]}–${levels[index + 1]} ${unit}`);
  };
  $("#legend").replaceChildren(...colours.map(entry));
}

function showFigures(plan) {
  const figure = ([label, value]) => element("div", {}, element("dt", {}, label), element("dd", {}, value));
  $("#figures").replaceChildren(...(plan.figures ?? []).map(figure));
  takeOver = plan.takeOver ?? [];
  $("#pin").hidden = !takeOver.length;
  showLegend(plan.water);
  showWater(plan);
  markStale(false);
}

function showVerdict({ verdict, state, problems = [] }) {
  $("#plan").replaceChildren(paragraph(verdict, state), ...problems.map((text) => paragraph(text)));
  $("#find-remedies").hidden = state !== "doubtful";
  if (state === "missed") pause = setTimeout(() => remedies.start(), PAUSE);
}

// From the moment of a change, neither the plan that is shown nor one that is on its way is current.
export function outdate() {
  wanted = undefined;
  clearTimeout(pause);
  remedies.clear();
  $("#pin").hidden = $("#find-remedies").hidden = true;
  markStale(true);
}

export function showNoPlan(verdict) {
  outdate();
  showFigures({});
  showVerdict({ verdict });
}

export async function replan(request, hasSeason) {
  outdate();
  wanted = request;
  let plan = await quickLane(request, false);
  if (request !== wanted) return;
  showFigures(plan);
  if (hasSeason) {
    showVerdict({ verdict: "Working out the season. The verdict follows…", state: "pending" });
    plan = await seasonLane(request, true);
    if (request !== wanted) return;
    showFigures(plan);
  }
  showVerdict(plan);
}

export function watchPlan(onEdit) {
  $("#pin").onclick = () => onEdit(takeOver);
}
