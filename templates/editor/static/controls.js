// A control for each kind of value. Each is made from its description, its value and a listener,
// which is told (value, { box, rowEdit }): the box that is being typed in, and the edit of a list's one row.
import { button, element } from "./dom.js";
import { isEmpty, isTable, rowsOf, spoken } from "./values.js";

const ROWS_SHOWN = 40;
const WORDS = { true: "yes", false: "no" };
const PICKERS = [
  { format: "date", type: "date", pattern: /^(\d{4}-\d\d-\d\d)?$/ },
  { format: "local-date-time", type: "datetime-local", pattern: /^(\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:00)?)?$/ },
];

export const wordFor = (choice) => WORDS[choice] ?? choice;

function suggestions(choices) {
  const id = `choices-${choices.length}-${choices[0].replace(/\W/g, "")}`;
  if (!document.getElementById(id)) {
    document.body.append(element("datalist", { id }, ...choices.map((choice) => new Option(choice))));
  }
  return id;
}

// A value that a picker or a menu could not hold is shown as it is written, so that a slip stays in sight.
export function fill(box, control, value) {
  const text = typeof value === "string" ? value : spoken(value);
  if (box.options) {
    if (![...box.options].some((option) => option.value === text)) box.add(new Option(text));
  } else if (box.tagName === "INPUT") {
    const picker = PICKERS.find(({ format, pattern }) => control.types.includes(format) && pattern.test(text));
    const type = picker && (!text || !isNaN(Date.parse(text))) ? picker.type : "text";
    if (box.type !== type) box.type = type;
  }
  box.value = text;
}

export function wire(box, control, tell) {
  if (control.closed) {
    box.append(new Option("", ""), ...control.choices.map((choice) => new Option(wordFor(choice), choice)));
  } else {
    box.placeholder = control.hint;
    if (control.choices.length) box.setAttribute("list", suggestions(control.choices));
  }
  box.oninput = () => tell(box.value, { box });
}

function single(control, value, tell, label) {
  const box = element(control.closed ? "select" : "input", { ariaLabel: label, autocomplete: "off" });
  wire(box, control, tell);
  fill(box, control, value);
  return box;
}

function part(control, value, tell, label) {
  const made = build(control, value, tell, `${label}: ${control.label}`);
  if (control.kind === "single") return element("label", {}, control.label, made);
  return element("fieldset", { className: "wide" }, element("legend", {}, control.label), made);
}

function fixed(control, value, tell, label) {
  const given = Array.isArray(value) ? value : [value];
  const items = control.parts.map((_, index) => given[index] ?? "");
  const parts = control.parts.map((place, index) => {
    const changed = (item, { box }) => {
      items[index] = item;
      tell([...items], { box });
    };
    return part(place, items[index], changed, label);
  });
  return element("div", { className: "parts" }, ...parts);
}

function group(control, value, tell, label) {
  const items = isTable(value) ? { ...value } : {};
  // A key that the schema does not name, such as "mon" or a misspelling, gets a box too.
  const others = Object.keys(items).filter((key) => !control.parts.some((known) => known.key === key));
  const plain = (key) => ({ kind: "single", key, label: key, hint: "", types: [], choices: [] });
  const parts = [...control.parts, ...others.map(plain)].map((member) => {
    const changed = (item, { box, rowEdit }) => {
      items[member.key] = item;
      if (rowEdit ? !item.length : isEmpty(item)) delete items[member.key];
      tell({ ...items }, { box });
    };
    return part(member, items[member.key], changed, label);
  });
  return element("div", { className: "parts" }, ...parts);
}

function blank(control) {
  if (control.kind === "fixed") return control.parts.map(blank);
  return { list: [], group: {} }[control.kind] ?? "";
}

function list(control, value, tell, label) {
  const [rowControl] = control.parts;
  const rows = rowsOf(control, value);
  const holder = element("div", { className: "rows" });
  const report = (rowEdit, box) => tell([...rows], { rowEdit, box });
  let hidden = Math.max(rows.length - ROWS_SHOWN, 0);

  function drawRow(row, index) {
    const changed = (item, { box }) => {
      rows[index] = item;
      report({ row: index, value: item }, box);
    };
    const remove = button("×", () => {
      rows.splice(index, 1);
      draw();
      add.focus();
      report({ row: index });
    });
    remove.ariaLabel = `Remove ${label} ${index + 1}`;
    const made = build(rowControl, row, changed, `${label} ${index + 1}`);
    return element("div", { className: "row" }, element("span", {}, `${index + 1}.`), made, remove);
  }

  function draw() {
    const shown = rows.slice(hidden).map((row, index) => drawRow(row, hidden + index));
    holder.replaceChildren(...(hidden ? [showAll] : []), ...shown, add);
  }

  const showAll = button(`Show the first ${hidden} too`, () => {
    hidden = 0;
    draw();
  });
  const add = button("Add", () => {
    rows.push(blank(rowControl));
    draw();
    add.previousSibling.querySelector("input, select, button").focus();
    report({ row: rows.length - 1, value: rows.at(-1), action: "insert" });
  });
  add.ariaLabel = `Add to ${label}`;
  draw();
  return holder;
}

function pairs(control, value, tell, label) {
  const [valueControl] = control.parts;
  const name = { ...valueControl, label: "Name", hint: "", choices: [], closed: false };
  const row = { kind: "fixed", parts: [name, { ...valueControl, label: "Value" }] };
  const changed = (rows, { box }) => tell(Object.fromEntries(rows), { box });
  return list({ kind: "list", parts: [row] }, Object.entries(isTable(value) ? value : {}), changed, label);
}

function wayOf(control, value) {
  if (isTable(value)) {
    const knows = (way) => way.parts.some((member) => member.key in value);
    const groups = control.parts.filter((way) => way.kind === "group");
    return groups.find(knows) ?? groups[0] ?? control.parts[0];
  }
  const forLists = control.parts.find((way) => ["list", "fixed"].includes(way.kind));
  if (Array.isArray(value) && forLists) return forLists;
  return (value === undefined && control.parts.find((way) => way.kind === "fixed")) || control.parts[0];
}

// The value stays as it is until something is typed in the new way.
function either(control, value, tell, label) {
  const menu = element("select", { ariaLabel: `${label}: how to give it` });
  menu.append(...control.parts.map((way) => new Option(way.label)));
  menu.selectedIndex = control.parts.indexOf(wayOf(control, value));
  const changed = (latest, how) => {
    value = latest;
    tell(latest, how);
  };
  const chosen = () => {
    const way = control.parts[menu.selectedIndex];
    return build(way, way === wayOf(control, value) ? value : undefined, changed, label);
  };
  menu.onchange = () => menu.nextSibling.replaceWith(chosen());
  return element("div", { className: "either" }, menu, chosen());
}

const BUILDERS = { single, fixed, group, list, pairs, either };

export function build(control, value, tell, label) {
  return BUILDERS[control.kind](control, value, tell, label);
}
