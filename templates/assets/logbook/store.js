// Keeps the entries on the phone, and joins them with the log that the site was built with.
//
// An entry is { kind, date, position, value }: the minutes of a "set", the mm of "rain", or the mm that the "soil"
// lacks (with isPercent, its percentage). A set of 0 minutes did not run, and a null value is an entry removed.
// Each has a storage item of its own, named for its site, field, kind, date and position. So two tabs cannot
// overwrite each other's entries, and one that comes back in a rebuilt site is still one entry.
logbook.store = (() => {
  "use strict";
  const site = new URL(".", new URL(document.getElementById("logbook").dataset.home, location.href)).pathname;
  const PROBE = "reportgen-log"; // an item that is written only to see whether the browser takes it
  const unsaved = new Map(); // what the browser would not take; it lasts until the page is closed

  const prefix = (field) => `reportgen-log:${JSON.stringify([site, field.name])}:`;
  const key = (entry) => [entry.kind, entry.date, entry.position].join("/");
  const byKey = (entries) => new Map(entries.map((entry) => [key(entry), entry]));

  function isWorking() {
    try {
      localStorage.setItem(PROBE, "");
      localStorage.removeItem(PROBE);
    } catch {
      return false;
    }
    return unsaved.size === 0;
  }

  function save(field, entry) {
    const name = prefix(field) + key(entry);
    try {
      localStorage.setItem(name, JSON.stringify(entry));
      unsaved.delete(name);
    } catch {
      unsaved.set(name, JSON.stringify(entry));
    }
  }

  function items() {
    try {
      return new Map([...Object.entries(localStorage), ...unsaved]);
    } catch {
      return unsaved;
    }
  }

  function parsed(text) {
    try {
      return JSON.parse(text);
    } catch {
      return null;
    }
  }

  // This season's entries that were made or changed on the phone.
  function onPhone(field) {
    const start = prefix(field);
    const stored = [...items()].filter(([name]) => name.startsWith(start)).map(([, text]) => parsed(text));
    return stored.filter((entry) => entry && logbook.isInSeason(field, entry.date));
  }

  // The log's file as the phone has changed it, by key. What is typed into the scenario is not made again.
  function changeable(field) {
    const typed = byKey(field.typed);
    const entries = byKey(field.filed);
    for (const entry of onPhone(field)) {
      if (entries.has(key(entry)) || !typed.has(key(entry))) entries.set(key(entry), entry);
    }
    return entries;
  }

  const happened = (entry) => entry.value !== null && !(entry.kind === "set" && entry.value === 0);
  const forExport = (field) => [...changeable(field).values()].filter(happened);
  const entries = (field) => [...field.typed, ...forExport(field)];
  const isTyped = (field, entry) => field.typed.some((typed) => key(typed) === key(entry));
  const remove = (field, entry) => save(field, { ...entry, value: null });

  // Takes in the entries that the phone lacks. Returns how many, and how many differ from those that it keeps.
  function merge(field, incoming) {
    const known = new Map([...byKey(field.typed), ...changeable(field)]);
    const counts = { added: 0, differing: 0 };
    for (const entry of incoming) {
      const kept = known.get(key(entry));
      const isBlank = (candidate) => candidate.kind !== "soil" && candidate.value === 0;
      if (!kept || (isBlank(kept) && !isBlank(entry))) {
        save(field, entry);
        if (!isBlank(entry)) counts.added += 1;
      } else if (!isBlank(entry) && (kept.value === null || Math.abs(kept.value - entry.value) > 0.05)) {
        counts.differing += 1;
      }
    }
    return counts;
  }

  return { PROBE, key, isWorking, save, remove, merge, onPhone, changeable, forExport, entries, isTyped };
})();
