// The form's values and faults. Its fields come from the server, which makes them from the schema.
import { build, fill, wire, wordFor } from "./controls.js";
import { $, all } from "./dom.js";
import { CONTROLS, isEmpty, spoken } from "./values.js";

const form = $("#form");
const tables = all(":scope > details", form);
const fields = all(".field", form);
const NEEDED = ["", "field", "supply", "lateral", "sprinkler", "water", "work"];
const ASKED = [...NEEDED, "crop", "soil", "weather"];
const shown = new Map(); // by a field's name, the value that its control holds
let onEdit;

const fingerprint = (value) => JSON.stringify(value ?? null, (_, item) => (typeof item === "object" ? item : spoken(item)));

function listener(name) {
  return (value, { box, rowEdit }) => {
    const isBlank = box ? isEmpty(value) : !Object.keys(value).length;
    const whole = isBlank && !(rowEdit && value.length) ? null : value;
    shown.set(name, fingerprint(whole));
    onEdit([rowEdit ? { name, ...rowEdit } : { name, value: whole }], box);
  };
}

function showSingle(field, value, base) {
  const box = $("[name]", field);
  const control = CONTROLS[box.name];
  const inherited = base && `${spoken(value)} (from ${base})`;
  if (box.options) box.options[0].text = inherited || (box.dataset.default && `(${wordFor(box.dataset.default)})`);
  else box.placeholder = inherited || control.hint;
  if (box.type === "date") $(".inherited", field).textContent = inherited;
  const own = base ? undefined : value;
  if (shown.get(box.name) !== fingerprint(own)) fill(box, control, own);
  shown.set(box.name, fingerprint(own));
}

function showCompound(field, value, base) {
  const { name } = field.dataset;
  $(".inherited", field).textContent = base && `From ${base}.`;
  if (shown.get(name) === fingerprint(value)) return;
  shown.set(name, fingerprint(value));
  const holder = $(".control", field);
  const focusable = () => all("input, select, button", holder);
  const focused = focusable().indexOf(document.activeElement);
  holder.replaceChildren(build(CONTROLS[name], value, listener(name), CONTROLS[name].label));
  focusable()[focused]?.focus();
}

function showFolds(table, isOwn) {
  const given = (part) => all(".field", part).map((field) => field.dataset.name).filter(isOwn);
  const used = given(table).length > 0;
  const more = $(".more", table);
  const remove = $("[data-remove]", table);
  if (more) $("span", more).textContent = given(more).map((name) => ` · ${CONTROLS[name].label}`).join("");
  if (remove) remove.hidden = !used || NEEDED.includes(table.dataset.name);
  if (String(used) !== table.dataset.used) table.open ||= used || ASKED.includes(table.dataset.name);
  table.dataset.used = used;
}

export function showValues({ data, values }) {
  const baseOf = (name) => values[name]?.base ?? "";
  for (const field of fields) {
    const { name } = field.dataset;
    const show = CONTROLS[name].kind === "single" ? showSingle : showCompound;
    show(field, data[name], baseOf(name));
  }
  for (const table of tables) showFolds(table, (name) => data[name] !== undefined && !baseOf(name));
}

const placeOf = (name) => name && all("[data-name]", form).find((place) => place.dataset.name === name);

function unfold(place) {
  for (let fold = place?.closest("details"); fold; fold = fold.parentNode.closest("details")) fold.open = true;
}

export function goTo(name) {
  const place = placeOf(name);
  unfold(place);
  place.scrollIntoView({ block: "center" });
  $("input, select, textarea, button", place)?.focus();
}

// Returns the words by which the form knows a key or a table, if it has a place for it.
export function labelOf(name) {
  const place = placeOf(name);
  return place && (CONTROLS[name]?.label ?? $("h2", place).textContent);
}

// A fault's own field is unfolded, and so are the tables and the keys that its words point to.
function unfoldNamed({ name, text }) {
  const table = name.split(".")[0];
  for (const [, other] of text.matchAll(/\[(\w+)\]/g)) unfold(placeOf(other));
  for (const [word] of text.matchAll(/\w+/g)) unfold(placeOf(`${table}.${word}`));
}

export function showFaults(faults) {
  for (const error of all(".error", form)) error.textContent = "";
  for (const box of all("[aria-invalid]", form)) box.removeAttribute("aria-invalid");
  for (const fault of faults) {
    const place = placeOf(fault.name);
    if (!place) continue;
    $(".error", place).append(`${fault.text} `);
    if (CONTROLS[fault.name]?.kind === "single") $("[name]", place).ariaInvalid = true;
    unfold(place);
    unfoldNamed(fault);
  }
}

// `edited` is told of each keystroke, with its box, and `finished` when a box is left.
export function watchForm(edited, finished) {
  onEdit = edited;
  for (const box of all("[name]:not(fieldset)", form)) wire(box, CONTROLS[box.name], listener(box.name));
  for (const remove of all("[data-remove]", form)) remove.onclick = () => edited([{ name: remove.dataset.remove }]);
  form.onsubmit = (event) => event.preventDefault();
  form.addEventListener("change", finished);
  form.addEventListener("focusout", finished);
}
