// Shows the logbook: the advice, the sets to tick, the soil and the entries.
(() => {
  "use strict";
  const { fields, store, rotation, advice, form, text, dayAt, dateOf } = logbook;
  const LARGEST_FILE = 2e6; // bytes
  const byId = (id) => document.getElementById(id);
  const touched = new Set(); // sets ticked since the page was opened stay listed, so that a slip can be undone
  let shownState;

  function element(tag, properties, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
  }

  const named = (field, words) => (field.inAFarm ? `${field.title}: ${words}` : words);
  const idOf = (field, ...parts) => [fields.indexOf(field), ...parts].join("-");
  const setId = (field, set) => idOf(field, set.start, ...set.labels);

  function showAdvice(advised) {
    const sentences = advised.map(({ field, sentence }) => named(field, sentence));
    const box = byId("advice");
    // It is a live region, so it is left alone unless there is news.
    if (box.textContent !== sentences.join("")) box.replaceChildren(...sentences.map((sentence) => element("p", {}, sentence)));
    const leavesSheet = advised.some((given) => given.leavesSheet);
    byId("logbook-advice").classList.toggle("doubtful", leavesSheet);
    byId("off-sheet").hidden = !leavesSheet;
  }

  function soilTable({ field, morning, line }) {
    const rows = field.round.flat().sort((a, b) => a - b).map((at) => element("tr", {},
      element("th", { scope: "row" }, text.place(field, [field.labels[at]])),
      element("td", {}, text.depth(morning[at])),
      element("td", {}, morning[at] > line ? text.say("stressed") : "")));
    const caption = element("caption", {}, named(field, text.say("soil", { depth: text.depth(line) })));
    return element("table", {}, caption, element("tbody", {}, ...rows));
  }

  // A set that is `minutes` long ran, one of 0 did not, and null takes the tick back.
  function mark(field, set, minutes) {
    for (const entry of rotation.entriesOf(field, set)) store.save(field, { ...entry, value: minutes });
  }

  function tickBox({ field, set }) {
    const id = setId(field, set);
    const box = element("input", { type: "checkbox", id, checked: set.isTicked });
    box.onchange = () => {
      touched.add(id);
      mark(field, set, box.checked ? set.minutes : null);
      show();
    };
    const [planned] = rotation.entriesOf(field, set);
    const minutes = store.changeable(field).get(store.key(planned))?.value || set.minutes;
    const what = named(field, `${text.place(field, set.labels)} · ${text.hours(minutes)}`);
    const when = element("small", {}, `${text.day(dateOf(field, dayAt(set.start)))}, ${set.time}`);
    return element("li", {}, element("label", {}, box, element("span", {}, what, when)));
  }

  function showSets() {
    const sets = fields.flatMap((field) => rotation.sheetSoFar(field).map((set) => ({ field, set })));
    const isOpen = ({ set }) => !set.isTicked && !set.isSkipped;
    const isTodays = ({ field, set }) => dayAt(set.start) === dayAt(logbook.now(field));
    const listed = sets.filter((row) => isOpen(row) || isTodays(row) || touched.has(setId(row.field, row.set)));
    const due = sets.filter((row) => isOpen(row) && row.set.end <= logbook.now(row.field));
    byId("sets").replaceChildren(...listed.map(tickBox));
    byId("no-sets").hidden = listed.length > 0;
    byId("catch-up").hidden = !due.length;
    byId("unticked").hidden = !due.length;
    byId("unticked").firstElementChild.textContent = text.say("unticked", { count: due.length });
    const markDue = (minutesOf) => () => {
      for (const { field, set } of due) {
        touched.add(setId(field, set));
        mark(field, set, minutesOf(set));
      }
      show();
      byId("logbook-title").focus();
    };
    byId("all-ran").onclick = markDue((set) => set.minutes);
    byId("none-ran").onclick = markDue(() => 0);
  }

  function described(field, { kind, position, value, isPercent }) {
    const place = position ? text.place(field, [position]) : text.say("wholeField");
    if (kind === "set") return `${place} · ${text.hours(value)}`;
    if (kind === "rain") return text.say("rain", { depth: text.depth(value) });
    return text.say("reading", { place, depth: isPercent ? `${text.number(value, 1)}\u00a0%` : text.depth(value) });
  }

  function entryRow({ field, entry }) {
    const what = named(field, described(field, entry));
    const when = text.day(entry.date);
    const row = element("li", {}, element("span", {}, what, element("small", {}, when)));
    if (field.typed.includes(entry)) return row;
    const button = (name, onclick) => {
      const ariaLabel = `${text.say(name)}: ${what}, ${when}`;
      return element("button", { type: "button", className: "button", id: idOf(field, name, store.key(entry)), ariaLabel, onclick }, text.say(name));
    };
    row.append(button("change", () => form.edit(field, entry)), button("remove", () => {
      if (!confirm(`${text.say("remove")}: ${what}, ${when}`)) return;
      store.remove(field, entry);
      show();
      byId("entries-title").focus();
    }));
    return row;
  }

  function showEntries() {
    const rows = fields.flatMap((field) => store.entries(field).map((entry) => ({ field, entry })));
    const listed = rows.filter(({ entry }) => entry.kind !== "rain" || entry.value > 0);
    listed.sort((a, b) => b.entry.date.localeCompare(a.entry.date) || store.key(a.entry).localeCompare(store.key(b.entry)));
    byId("entries-title").textContent = text.say("entries", { count: listed.length });
    byId("log-entries").replaceChildren(...listed.map(entryRow));
  }

  function show() {
    const focused = document.activeElement.id;
    const advised = fields.map((field) => ({ field, ...advice.forField(field) }));
    showAdvice(advised);
    showSets();
    showEntries();
    byId("soil").replaceChildren(...advised.filter(({ morning }) => morning).map(soilTable));
    byId("no-storage").hidden = store.isWorking();
    if (focused) byId(focused)?.focus({ preventScroll: true });
  }

  // The page is drawn again only when the day changes, or a set or a chance to water begins or ends.
  function followTheClock() {
    const state = fields.map((field) => {
      const minute = logbook.now(field);
      const times = [...field.sheet, ...field.chances].flatMap(({ start, end }) => [start + 1, end]);
      return [dayAt(minute), times.filter((time) => time <= minute).length];
    }).join();
    if (state === shownState) return;
    shownState = state;
    form.keepDateFresh();
    show();
  }

  byId("export").onclick = () => {
    const href = URL.createObjectURL(new Blob([logbook.exported()], { type: "text/csv" }));
    element("a", { href, download: byId("logbook").dataset.file }).click();
  };
  byId("import").onclick = () => byId("import-file").click();
  byId("import-file").onchange = async ({ target }) => {
    const [file] = target.files;
    if (!file) return;
    const bytes = new Uint8Array(file.size > LARGEST_FILE ? 0 : await file.arrayBuffer());
    byId("file-status").textContent = logbook.importer.merge(bytes);
    target.value = "";
    show();
  };

  document.addEventListener("logbook-change", show);
  document.addEventListener("visibilitychange", followTheClock);
  addEventListener("storage", ({ key }) => key !== store.PROBE && show());
  setInterval(followTheClock, 10000);
  followTheClock();
  byId("logbook").hidden = false;
  byId("logbook-advice").hidden = false;
})();
