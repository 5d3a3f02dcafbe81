// Joins the parts: each edit is recorded at once, and the server then checks, plans and saves the draft.
import { settle } from "./conflicts.js";
import { $, button, element, paragraph, setText } from "./dom.js";
import { setAerial } from "./drawing.js";
import { goTo, labelOf, showFaults, showValues, watchForm } from "./form.js";
import { isHeld, showDraft, watchMap } from "./map.js";
import { designs, watchOffers } from "./offers.js";
import { outdate, replan, showNoPlan, watchPlan } from "./plan.js";
import { noteSave, watchSavedPage } from "./saved-page.js";
import { ask } from "./server.js";
import { adopt, isUnsaved, name, record, recordSave, replaceState, request, session, stopTyping, travel } from "./session.js";
import { upload, watchStarting } from "./starting.js";
import { applyEdit } from "./values.js";

const CHANGED_OUTSIDE = "The file was changed outside this tab.";
let draft;
let plannedData; // the values whose plan is shown or on its way
let isTyping = false;
let queue = Promise.resolve();

const say = (text) => setText($("#status"), text);

function describe({ name: key, text }) {
  const label = labelOf(key);
  return label ? element("p", {}, button(label, () => goTo(key)), ` ${text}`) : paragraph(text);
}

function showTrouble({ faults, outdated, warnings = [], gaveWay = [] }) {
  showFaults(faults);
  const notes = [...faults.map(describe), ...warnings.map((text) => paragraph(text))];
  if (gaveWay.length) notes.push(paragraph(`What you gave takes the place of: ${gaveWay.join("; ")}.`, "note"));
  if (outdated && isUnsaved()) {
    const load = button("Load the new file, and keep my changes", () => actAlone(rebase));
    notes.unshift(element("p", {}, `${CHANGED_OUTSIDE} `, load));
  }
  $("#trouble").replaceChildren(...notes);
}

function showButtons() {
  $("#save").disabled = $("#discard").disabled = !isUnsaved();
  $("#undo").disabled = !session.past.length;
  $("#redo").disabled = !session.future.length;
  $("#undo").textContent = session.past.at(-1)?.wrote ? "Undo last save" : "Undo";
}

function show(latest, done) {
  const hasNewPicture = latest.picture && latest.picture.id !== draft?.picture?.id;
  if (!draft) $("main").inert = false;
  draft = latest;
  showValues(draft);
  showTrouble(draft);
  showDraft(draft);
  watchSavedPage(draft.page);
  if (hasNewPicture) ask("picture", request()).then(({ picture }) => setAerial(picture), showTrouble);
  if (draft.faults.length) say("Some entries need attention before this can be saved.");
  else if (isUnsaved()) say("Not saved yet.");
  else if (done || $("#status").textContent !== "Saved.") say(done);

  const data = JSON.stringify([draft.data, draft.faults]);
  if (data === plannedData) return;
  plannedData = data;
  designs.clear();
  if (draft.faults.length) showNoPlan("There is no plan until the marked entries are mended.");
  else replan(request(), draft.hasSeason);
}

// An answer that a later edit or a drag has overtaken is dropped, since another check follows.
async function check(done) {
  const { state } = session;
  const latest = await ask("check", request());
  if (state !== session.state || isHeld()) return;
  const isNew = state.version !== latest.version;
  if (isNew) adopt({ version: latest.version, base: latest.base, edits: [] });
  show(latest, isNew && state.version && !done ? `${CHANGED_OUTSIDE} It has been loaded again.` : done);
}

// Steps run in turn. Each may give the words that say what it did.
function act(step = () => {}) {
  queue = queue.then(async () => {
    try {
      await check((await step()) ?? "");
    } catch (error) {
      showTrouble(error.faults ? error : { faults: [{ text: String(error) }] });
      if (!plannedData) showNoPlan("There is no plan until the changes can be checked.");
      say(isUnsaved() ? "Not saved." : "");
    }
    showButtons();
  });
  return queue;
}

// For a step after which rows may have other numbers: nothing can be edited until they are shown.
async function actAlone(step) {
  const focused = document.activeElement;
  $("main").inert = true;
  await act(step);
  $("main").inert = !draft;
  focused.focus();
}

function edit(edits, box) {
  record(edits, box);
  for (const made of edits) {
    applyEdit(draft.data, made);
    delete draft.values[made.name];
  }
  showValues(draft);
  showButtons();
  say("Not saved yet.");
  plannedData = undefined;
  outdate();
  designs.clear();
  isTyping = Boolean(box);
  if (!box) act();
}

function finishTyping() {
  stopTyping();
  if (isTyping) act();
  isTyping = false;
}

async function rebase() {
  let answer = await ask("rebase", request());
  while (answer.conflicts.length) {
    const choices = await settle(answer.conflicts);
    if (!choices) return;
    answer = await ask("rebase", { ...request(), choices, onto: answer.version });
  }
  const { version, base, edits } = answer;
  replaceState({ version, base, edits });
}

async function save() {
  stopTyping();
  if (!isUnsaved()) return "There is nothing to save.";
  const { state } = session;
  const saved = await ask("save", request());
  recordSave(state, saved);
  noteSave(saved.savedAt);
  return "Saved.";
}

function saveNow() {
  finishTyping();
  if ($("#point").hidden || $("#point").reportValidity()) act(save);
}

async function restore(from, to) {
  const restored = await ask("restore", { name, version: from.version, text: to.base });
  noteSave(restored.savedAt);
  return restored.version;
}

const undo = () => actAlone(async () => (await travel("back", restore)) && "That was undone.");
const redo = () => actAlone(async () => (await travel("forward", restore)) && "That was done again.");

function discard() {
  replaceState({ ...session.state, edits: [] });
  return "The changes were discarded. Undo brings them back.";
}

// In a box, Ctrl+Z is the browser's own, for the text.
function onShortcut(event) {
  if (!event.ctrlKey && !event.metaKey) return;
  const key = event.key.toLowerCase();
  const inBox = event.target.matches("input, textarea");
  if (key === "s") saveNow();
  else if (key === "z" && !inBox) (event.shiftKey ? redo : undo)();
  else if (key === "y" && !inBox) redo();
  else return;
  event.preventDefault();
}

watchForm(edit, finishTyping);
watchMap(edit, finishTyping);
watchPlan(edit);
watchOffers(edit, describe);
watchStarting((files) => act(async () => edit(await upload(files, draft.data))));
$("#save").onclick = saveNow;
$("#discard").onclick = () => actAlone(discard);
$("#undo").onclick = undo;
$("#redo").onclick = redo;
addEventListener("keydown", onShortcut);
addEventListener("beforeunload", (event) => {
  if (isUnsaved()) event.preventDefault();
});

// The file may have been changed while another window was in front.
function lookAgain() {
  if (!document.hidden && !isTyping) act();
}

if (name) {
  document.addEventListener("visibilitychange", lookAgain);
  addEventListener("focus", lookAgain);
  act();
}
