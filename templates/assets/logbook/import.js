// Reads an exported logbook, also after a spreadsheet has saved it in its own way. It takes all of a file, or none.
logbook.importer = (() => {
  "use strict";
  const { fields, store, text } = logbook;
  const MM_IN = { mm: 1, cm: 10, in: 25.4 };
  const LABELS = {
    date: /^(date|fecha)$/,
    field: /^(field|campo)$/,
    position: /^(position|valve|posicion|valvula)$/,
    set: /^(hours|horas)$/,
    rain: /^(?:rain|lluvia)(mm|cm|in)$/,
    soil: /^(?:depletion|agotamiento)(mm|cm|in|%)$/,
  };

  class BadFile extends Error {}

  const squash = (name) => name.normalize("NFKD").toLowerCase().replace(/[^\p{L}\p{N}%]/gu, "");

  function decoded(bytes) {
    if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder("utf-16le").decode(bytes);
    try {
      return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    } catch {
      return new TextDecoder("windows-1252").decode(bytes);
    }
  }

  function cellsOf(content) {
    const table = content.replace(/^sep=.\r?\n/, "");
    const separator = table.match(/[,;\t]/)?.[0] ?? ",";
    const cell = new RegExp(`(?:"((?:[^"]|"")*)"|([^${separator}\\r\\n]*))(${separator}|\\r\\n?|\\n|$)`, "g");
    const rows = [[]];
    for (const [, quoted, bare, ending] of table.matchAll(cell)) {
      rows.at(-1).push((quoted?.replaceAll('""', '"') ?? bare).trim());
      if (ending !== separator) rows.push([]);
    }
    return rows;
  }

  function columnOf(label, index) {
    for (const [kind, pattern] of Object.entries(LABELS)) {
      const match = squash(label).match(pattern);
      if (match) return { kind, index, unit: match[1] };
    }
    // Its figures may be water that was given, so it is not passed over.
    if (/^(rain|lluvia|depletion|agotamiento|minut|run)/.test(squash(label))) throw new BadFile(text.say("badHeader"));
    return { kind: "", index };
  }

  function isoDate(written, dayFirst) {
    const parts = written.match(/^(\d{1,4})[-/.](\d{1,2})[-/.](\d{1,4})(?:[ T].*)?$/)?.slice(1);
    if (!parts) return "";
    if (parts[0].length < 4) parts.reverse();
    if (!/^\d{4}/.test(written) && !dayFirst) parts.push(...parts.splice(1, 1));
    const date = [parts[0].padStart(4, "20"), parts[1].padStart(2, "0"), parts[2].padStart(2, "0")].join("-");
    return new Date(date).toJSON()?.startsWith(date) ? date : "";
  }

  // Whether the day comes before the month: the order that puts more of the dates in the season so far.
  function isDayFirst(dates) {
    const isPast = (field, date) => logbook.isInSeason(field, date) && logbook.dayOf(field, date) <= logbook.dayAt(logbook.now(field));
    const fitting = (dayFirst) => dates.filter((date) => fields.some((field) => isPast(field, isoDate(date, dayFirst)))).length;
    const differ = dates.some((date) => isoDate(date, true) !== isoDate(date, false));
    if (differ && fitting(true) === dates.length && fitting(false) === dates.length) throw new BadFile(text.say("eitherOrder"));
    return fitting(true) >= fitting(false);
  }

  function fieldNamed(name) {
    if (!name && fields.length === 1) return fields[0];
    const calledBy = (key) => fields.find((field) => squash(field[key]) === squash(name));
    return calledBy("nameInLog") ?? calledBy("title");
  }

  function entryIn(cell, { kind, unit }, date, position) {
    if (kind === "set") return { kind, date, position, value: text.readHours(cell) };
    if (kind === "rain") return { kind, date, position: "", value: text.readNumber(cell) * MM_IN[unit] };
    if (unit === "%") return { kind, date, position, value: text.readNumber(cell.replace(/%$/, "")), isPercent: true };
    return { kind, date, position, value: text.readNumber(cell) * MM_IN[unit] };
  }

  function entriesIn(cells, columns, field, date, position) {
    const filled = columns.filter(({ kind, index }) => ["set", "rain", "soil"].includes(kind) && cells[index]);
    const entries = filled.map((column) => entryIn(cells[column.index], column, date, position));
    if (position && entries.every(({ kind }) => kind === "rain")) {
      entries.push({ kind: "set", date, position, value: field.minutes[field.labels.indexOf(position)] });
    }
    // A dry day before the season says only that the gauge was kept.
    return entries.filter((entry) => entry.kind !== "rain" || entry.value !== 0 || !(date && date < field.start));
  }

  function faultIn(field, entry) {
    if (entry.kind === "set" && !entry.position) return text.say("noPosition");
    const isInTheSite = field.filed.some((filed) => store.key(filed) === store.key(entry) && Math.abs(filed.value - entry.value) < 0.05);
    return isInTheSite ? "" : logbook.faultIn(field, entry);
  }

  // Each field's entries by key, and the number of rows for other fields.
  function read(content) {
    const [header, ...body] = cellsOf(content);
    const columns = header.map(columnOf);
    const indexOf = (wanted) => columns.findIndex(({ kind }) => kind === wanted);
    if (indexOf("date") < 0 || ["set", "rain", "soil"].every((kind) => indexOf(kind) < 0)) throw new BadFile(text.say("badHeader"));
    const cellIn = (cells, kind) => cells[indexOf(kind)] ?? "";
    const rows = body.map((cells, number) => ({ cells, line: number + 2 })).filter(({ cells }) => cells.some(Boolean));
    const ours = rows.filter(({ cells }) => fieldNamed(cellIn(cells, "field")));
    if (rows.length && !ours.length) throw new BadFile(text.say("otherField", { name: cellIn(rows[0].cells, "field") }));
    const dayFirst = isDayFirst(ours.map(({ cells }) => cellIn(cells, "date")));

    const found = new Map(fields.map((field) => [field, new Map()]));
    for (const { cells, line } of ours) {
      const refusal = (fault) => new BadFile(text.say("badLine", { line, fault }));
      if (cells.slice(header.length).some(Boolean)) throw refusal(text.say("tooWide"));
      const field = fieldNamed(cellIn(cells, "field"));
      const date = isoDate(cellIn(cells, "date"), dayFirst);
      const position = cellIn(cells, "position").toUpperCase().replace(/[.,]0+$|\+$/, "");
      for (const entry of entriesIn(cells, columns, field, date, position)) {
        const fault = faultIn(field, entry);
        if (fault) throw refusal(fault);
        const earlier = found.get(field).get(store.key(entry));
        if (earlier && entry.kind !== "soil") entry.value += earlier.value;
        found.get(field).set(store.key(entry), entry);
      }
    }
    return { found, leftOut: rows.length - ours.length };
  }

  // Merges a file into the logbook, and returns what to tell the reader.
  function merge(bytes) {
    let file;
    try {
      file = read(decoded(bytes));
    } catch (error) {
      if (!(error instanceof BadFile)) throw error;
      return `${text.say("notImported")} ${error.message}`;
    }
    const counts = [...file.found].map(([field, entries]) => store.merge(field, entries.values()));
    const total = (name) => logbook.balance.sum(counts.map((count) => count[name]));
    const sentences = [text.say("imported", { count: total("added") })];
    if (total("differing")) sentences.push(text.say("differing", { count: total("differing") }));
    if (file.leftOut) sentences.push(text.say("leftOut", { count: file.leftOut }));
    return sentences.join(" ");
  }

  return { merge };
})();
