// The form in which an entry is made or corrected. It fires "logbook-change" on the document when it has saved one.
logbook.form = (() => {
  "use strict";
  const { fields, store, rotation, text, unit } = logbook;
  const form = document.getElementById("entry-form");
  const inputs = form.elements;
  const status = document.getElementById("entry-status");
  const EVERY_FIELD = "every";
  let editing = null; // the field and the entry that are being corrected

  const chosenFields = () => (inputs.field.value === EVERY_FIELD ? fields : [fields[inputs.field.value]]);
  const today = (field) => logbook.dateOf(field, logbook.dayAt(logbook.now(field)));

  function offerFields() {
    const options = fields.map((field, number) => new Option(field.title, number));
    if (inputs.kind.value === "rain" && fields.length > 1) options.unshift(new Option(text.say("everyField"), EVERY_FIELD));
    inputs.field.replaceChildren(...options);
  }

  function offerPositions() {
    const [field] = chosenFields();
    const option = (labels) => new Option(text.place(field, labels), labels.join());
    const singles = field.labels.map((label) => [label]);
    if (inputs.kind.value !== "set") {
      inputs.position.replaceChildren(new Option(text.say("wholeField"), ""), ...singles.map(option));
      inputs.amount.value = "";
      return;
    }
    const sets = field.round.map((positions) => positions.map((at) => field.labels[at]));
    inputs.position.replaceChildren(...[...sets.filter((labels) => labels.length > 1), ...singles].map(option));
    const place = rotation.placeAfter(field, store.entries(field));
    inputs.position.value = sets[place].join();
    inputs.amount.value = text.number(field.minutes[field.round[place][0]] / 60, 2);
  }

  function showKind() {
    for (const part of form.querySelectorAll("[data-kinds]")) part.hidden = !part.dataset.kinds.includes(inputs.kind.value);
    offerFields();
    offerPositions();
  }

  function reset() {
    editing = null;
    inputs.cancel.hidden = true;
    inputs.date.value = today(fields[0]);
    showKind();
  }

  function edit(field, entry) {
    inputs.kind.value = entry.kind;
    showKind();
    inputs.field.value = fields.indexOf(field);
    offerPositions();
    inputs.date.value = entry.date;
    inputs.position.value = entry.position;
    inputs.measure.value = entry.isPercent ? "percent" : "depth";
    let size = unit.mm;
    if (entry.kind === "set") size = 60;
    if (entry.isPercent) size = 1;
    inputs.amount.value = text.number(entry.value / size, 2);
    editing = { field, entry };
    inputs.cancel.hidden = false;
    status.textContent = "";
    inputs.amount.focus();
  }

  function typedEntries() {
    const kind = inputs.kind.value;
    const date = inputs.date.value;
    const amount = inputs.amount.value;
    if (kind === "rain") return [{ kind, date, position: "", value: text.readNumber(amount) * unit.mm }];
    const positions = inputs.position.value.split(",");
    if (kind === "set") return positions.map((position) => ({ kind, date, position, value: text.readHours(amount) }));
    const isPercent = inputs.measure.value === "percent";
    return [{ kind, date, position: positions[0], value: text.readNumber(amount) * (isPercent ? 1 : unit.mm), isPercent }];
  }

  function faultIn({ field, entry }) {
    return store.isTyped(field, entry) ? text.say("isTyped") : logbook.faultIn(field, entry);
  }

  function save(event) {
    event.preventDefault();
    // Rain on every field leaves out those whose seasons have not begun, or are over.
    const inSeason = chosenFields().filter((field) => logbook.isInSeason(field, inputs.date.value));
    const targets = inSeason.length ? inSeason : chosenFields();
    const made = targets.flatMap((field) => typedEntries().map((entry) => ({ field, entry })));
    const fault = made.map(faultIn).find(Boolean);
    status.classList.toggle("fault", Boolean(fault));
    if (fault) {
      status.textContent = fault;
      return;
    }
    const replaces = made.some(({ field, entry }) => store.changeable(field).get(store.key(entry))?.value);
    if (editing) store.remove(editing.field, editing.entry);
    for (const { field, entry } of made) store.save(field, entry);
    navigator.storage?.persist?.();
    const date = inputs.date.value;
    const chosen = inputs.field.value;
    reset();
    inputs.date.value = date; // whoever is catching up has more for that day and field
    inputs.field.value = chosen;
    offerPositions();
    document.dispatchEvent(new Event("logbook-change"));
    const advice = targets.length === 1 ? logbook.advice.forField(targets[0]).sentence : "";
    status.textContent = `${text.say(replaces ? "replaced" : "saved")} ${advice}`;
  }

  // A page that was left open overnight must not offer yesterday's date.
  let offered = today(fields[0]);
  function keepDateFresh() {
    if (offered === today(fields[0])) return;
    offered = today(fields[0]);
    if (!editing) inputs.date.value = offered;
  }

  form.addEventListener("submit", save);
  form.addEventListener("change", ({ target }) => {
    if (target.name === "kind") reset();
    if (target.name === "field" && !editing && inputs.kind.value !== "rain") offerPositions();
    if (target.name === "field" && editing) {
      const amount = inputs.amount.value;
      offerPositions();
      inputs.amount.value = amount;
    }
  });
  inputs.cancel.addEventListener("click", reset);
  reset();
  return { edit, keepDateFresh };
})();
