// Values as the file has them: texts, numbers, lists and tables.
import { $ } from "./dom.js";

export const CONTROLS = JSON.parse($("#controls").textContent);

export const isTable = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

export function isEmpty(value) {
  if (typeof value === "object" && value !== null) return Object.values(value).every(isEmpty);
  return String(value ?? "").trim() === "";
}

// A value as a person would say it.
export function spoken(value) {
  if (Array.isArray(value)) return value.map(spoken).join(value.some((item) => typeof item === "object") ? "; " : ", ");
  if (!isTable(value)) return String(value ?? "").trim();
  return Object.entries(value).map(([key, item]) => `${key.replaceAll("_", " ")} ${spoken(item)}`).join(", ");
}

// The rows of a list, in which a lone row may be written without its list.
export function rowsOf(control, value) {
  if (control.kind === "either") {
    return Array.isArray(value) ? rowsOf(control.parts.find((way) => way.kind === "list"), value) : [];
  }
  if (value === undefined || value === null) return [];
  if (!Array.isArray(value)) return [value];
  const isLoneRow = control.parts[0].kind === "fixed" && value.length && !Array.isArray(value[0]);
  return isLoneRow ? [value] : [...value];
}

// Makes an edit in the page's copy of the values, so that the next need not wait for the server.
export function applyEdit(data, { name, value = null, row = null, action }) {
  if (row === null) {
    data[name] = value ?? undefined;
    return;
  }
  const rows = rowsOf(CONTROLS[name], data[name]);
  rows.splice(row, action === "insert" ? 0 : 1, ...(value === null ? [] : [value]));
  data[name] = rows.length ? rows : undefined;
}
