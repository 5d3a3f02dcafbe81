// This tab's unsaved work and its own undo and redo, which outlast a reload.
// A state is { version, base, edits }: the file as it was opened, and the edits since.
import { $ } from "./dom.js";

const MOST_STEPS = 100;
const picker = $("#scenario");
const wanted = new URLSearchParams(location.search).get("scenario");
if ([...picker.options].some((option) => option.value === wanted)) picker.value = wanted;

export const name = picker.value;
const STORE = `${$("meta[name=project]").content} ${name}`;

// A step is { before, after, wrote }, where `wrote` marks a save.
export const session = JSON.parse(sessionStorage.getItem(STORE)) ?? { state: { edits: [] }, past: [], future: [] };
let typingIn; // the box whose keystrokes make up the last step

export const request = () => ({ name, ...session.state });
export const isUnsaved = () => session.state.edits.length > 0;

// When the browser has no room for it all, the history goes before the unsaved work does.
function store() {
  for (const kept of [session, { ...session, past: [], future: [] }]) {
    try {
      return sessionStorage.setItem(STORE, JSON.stringify(kept));
    } catch {
      sessionStorage.removeItem(STORE);
    }
  }
}

export function stopTyping() {
  typingIn = undefined;
}

// Takes up a state without making a step of it, as when the file is loaded.
export function adopt(state) {
  session.state = state;
  store();
}

function step(before, after, wrote = false) {
  session.past = [...session.past.slice(-MOST_STEPS), { before, after, wrote }];
  session.future = [];
  adopt(after);
}

// Each keystroke in one box takes the place of the last, so that a half-typed value leaves no trace.
export function record(edits, box) {
  const before = box && box === typingIn ? session.past.pop().before : session.state;
  typingIn = box;
  step(before, { ...before, edits: [...before.edits, ...edits] });
}

export function replaceState(state) {
  stopTyping();
  step(session.state, state);
}

// Any edits that were made while the save was on its way are still unsaved.
export function recordSave(saved, { version, base }) {
  const later = session.state.edits.slice(saved.edits.length);
  session.past = session.past.slice(0, session.past.findLastIndex((done) => done.after === saved) + 1 || undefined);
  stopTyping();
  step(saved, { version, base, edits: [] }, true);
  if (later.length) record(later);
}

// Goes one step "back" or "forward". For a save, `write` puts one state's text in the place of another's.
export async function travel(direction, write) {
  const back = direction === "back";
  const from = back ? session.past : session.future;
  const to = back ? session.future : session.past;
  const last = from.at(-1);
  if (!last) return;
  const target = back ? last.before : last.after;
  if (last.wrote) target.version = await write(back ? last.after : last.before, target);
  stopTyping();
  to.push(from.pop());
  adopt(target);
  return last;
}
