// Writes the logbook as the CSV that a scenario's [log] file reads.
logbook.exported = () => {
  "use strict";
  const { store, rotation, unit } = logbook;
  const header = ["date", "field", "position", "hours", `rain (${unit.symbol})`, `depletion (${unit.symbol})`, "depletion (%)"];
  const figure = (value) => String(Number(value.toFixed(4)));

  // An apostrophe keeps a spreadsheet from taking a name for a formula.
  function cell(text) {
    const inert = /^\s*[=+\-@]/.test(text) ? `'${text}` : text;
    return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
  }

  function figures({ kind, value, isPercent }) {
    if (kind === "set") return [figure(value / 60), "", "", ""];
    if (kind === "rain") return ["", figure(value / unit.mm), "", ""];
    if (isPercent) return ["", "", "", figure(value)];
    return ["", "", figure(value / unit.mm), ""];
  }

  // The package plans from the day after the last entry, so a dry yesterday is written down too.
  function upToDate(field) {
    const today = Math.min(Math.max(logbook.dayAt(logbook.now(field)), 0), field.use.length);
    const date = logbook.dateOf(field, today - 1);
    if (store.forExport(field).some((entry) => entry.date >= date)) return [];
    return [{ kind: "rain", date, position: "", value: 0 }];
  }

  function rows(field) {
    const entries = store.forExport(field);
    const readings = entries.filter(({ kind }) => kind !== "set");
    const ordered = [...readings, ...rotation.inOrder(field, entries), ...upToDate(field)];
    return ordered.map((entry) => [entry.date, field.nameInLog, entry.position, ...figures(entry)]);
  }

  const body = logbook.fields.flatMap(rows).sort((a, b) => a[0].localeCompare(b[0]));
  return `\ufeff${[header, ...body].map((row) => `${row.map(cell).join(",")}\r\n`).join("")}`;
};
