// The page's tables, and the dates, numbers and words in which the logbook speaks.
// Depths are in mm. Days count from a field's first, and minutes from the midnight that begins it.
var logbook = (() => {
  "use strict";
  const MINUTES_PER_DAY = 1440;
  const DAY = 86400000;
  const { fields, words, unit, language } = JSON.parse(document.getElementById("logbook-data").textContent);

  const dayOf = (field, date) => Math.round((Date.parse(date) - Date.parse(field.start)) / DAY);
  const dateOf = (field, day) => new Date(Date.parse(field.start) + day * DAY).toISOString().slice(0, 10);
  const dayAt = (minute) => Math.floor(minute / MINUTES_PER_DAY);
  const isInSeason = (field, date) => dayOf(field, date) >= 0 && dayOf(field, date) < field.use.length;

  // The minute on the field's wall clock. Swedish dates are in ISO order.
  function now(field) {
    const options = { dateStyle: "short", timeStyle: "short", timeZone: field.zone || undefined };
    const clock = new Intl.DateTimeFormat("sv-SE", options).format(new Date()).replace(" ", "T");
    return (Date.parse(`${clock}Z`) - Date.parse(field.start)) / 60000;
  }

  const say = (name, values = {}) => words[name].replace(/\{(\w+)\}/g, (_, key) => values[key]);
  const number = (value, decimals) => value.toLocaleString(language, { maximumFractionDigits: decimals, useGrouping: false });
  const depth = (mm) => `${number(mm / unit.mm, unit.decimals)}\u00a0${unit.symbol}`;
  const hours = (minutes) => `${number(minutes / 60, 2)}\u00a0h`;
  const place = (field, labels) => field.place.replace("{label}", () => labels.join(", "));
  const calendar = new Intl.DateTimeFormat(language, { weekday: "short", day: "numeric", month: "short", timeZone: "UTC" });
  const day = (date) => calendar.format(Date.parse(date));

  // A number with a decimal point or comma; NaN for anything else.
  function readNumber(text) {
    const plain = text.trim().replace(",", ".");
    return /^(\d+\.?\d*|\.\d+)$/.test(plain) ? Number(plain) : NaN;
  }

  // Hours as "10.5", "10,5" or "10:30", in whole minutes.
  function readHours(text) {
    const clock = text.trim().match(/^(\d+):([0-5]\d)(:00)?$/);
    if (clock) return 60 * Number(clock[1]) + Number(clock[2]);
    return Math.round(60 * readNumber(text));
  }

  // What the package would refuse in an entry, in words; nothing if it is sound.
  function faultIn(field, entry) {
    const last = dateOf(field, field.use.length - 1);
    if (!isInSeason(field, entry.date)) return say("outOfSeason", { first: field.start, last });
    if (dayOf(field, entry.date) > dayAt(now(field))) return say("notYet");
    if (entry.position && !field.labels.includes(entry.position)) return say("noSuchPosition", { name: entry.position });
    if (entry.kind === "set") return entry.value >= 1 && entry.value <= 7 * MINUTES_PER_DAY ? "" : say("badHours");
    if (entry.kind === "rain") return entry.value <= 1000 ? "" : say("badRain", { depth: depth(1000) });
    const available = field.available[dayOf(field, entry.date)];
    return entry.value <= (entry.isPercent ? 100 : available) ? "" : say("badSoil", { depth: depth(available) });
  }

  return {
    MINUTES_PER_DAY, fields, unit, dayOf, dateOf, dayAt, isInSeason, now, faultIn,
    text: { say, number, depth, hours, place, day, readNumber, readHours },
  };
})();
