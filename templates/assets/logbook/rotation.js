// Where a field's pipe has got to in its round, and which sets of the sheet are still to be ticked.
logbook.rotation = (() => {
  "use strict";
  const { store, dateOf, dayAt } = logbook;
  const STILL_WET = 0.5; // of what the driest position lacks, as in the package's rota.py

  const placeOf = (field, label) => field.round.findIndex((positions) => positions.some((at) => field.labels[at] === label));

  // The sets of a log in the order in which they ran. Those of one day are taken as one stretch of the round.
  function inOrder(field, entries) {
    const sets = entries.filter(({ kind }) => kind === "set");
    const count = field.round.length;
    const ahead = (from, entry) => (placeOf(field, entry.position) - from + count) % count;
    const ordered = [];
    let expected = 0;
    for (const date of [...new Set(sets.map((entry) => entry.date))].sort()) {
      const thatDay = sets.filter((entry) => entry.date === date);
      const stretch = (from) => Math.max(...thatDay.map((entry) => ahead(from, entry)));
      const starts = field.round.map((_, step) => (expected + step) % count);
      const first = starts.reduce((best, start) => (stretch(start) < stretch(best) ? start : best));
      ordered.push(...thatDay.sort((a, b) => ahead(first, a) - ahead(first, b) || a.position.localeCompare(b.position)));
      expected = (first + stretch(first) + 1) % count;
    }
    return ordered;
  }

  // The place in the round after the last set that ran.
  function placeAfter(field, entries) {
    const last = inOrder(field, entries).at(-1);
    return last ? (placeOf(field, last.position) + 1) % field.round.length : 0;
  }

  // The first set from that place on whose ground is not far wetter than the rest, with its positions to run.
  function nextSet(field, from, lacking, day) {
    const driest = Math.max(...field.round.flat().map((at) => lacking[at]));
    const isDue = (at) => driest < STILL_WET * field.line[day] || lacking[at] >= STILL_WET * driest;
    let place = from;
    while (!field.round[place].some(isDue)) place = (place + 1) % field.round.length;
    return { place, positions: field.round[place].filter(isDue) };
  }

  // The entries that ticking a set of the sheet makes.
  function entriesOf(field, set) {
    const date = dateOf(field, dayAt(set.start));
    return set.labels.map((position) => ({ kind: "set", date, position, value: set.minutes }));
  }

  // The sheet's sets up to today, each with whether it is ticked, and whether it is said not to have run.
  function sheetSoFar(field) {
    const logged = new Set(store.entries(field).map(store.key));
    const known = store.changeable(field);
    const today = dayAt(logbook.now(field));
    return field.sheet.filter((set) => dayAt(set.start) <= today).map((set) => {
      const keys = entriesOf(field, set).map(store.key);
      const isTicked = keys.some((key) => logged.has(key));
      return { ...set, isTicked, isSkipped: !isTicked && keys.some((key) => known.get(key)?.value === 0) };
    });
  }

  return { inOrder, placeAfter, nextSet, entriesOf, sheetSoFar };
})();
