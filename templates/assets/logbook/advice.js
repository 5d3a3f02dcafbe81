// The one sentence for a field: carry on with the sheet, or when to water instead.
logbook.advice = (() => {
  "use strict";
  const { store, balance, rotation, outlook, dayAt, dateOf, text } = logbook;
  const LEAST_SURPRISE = 3; // mm; less than this, or than a day's use, is no reason to leave the sheet
  const BEFORE_A_GAP = { dryEnough: 0.1, margin: 0.7 }; // the most careful of the habits that the package tries

  const withSheet = (name, values) => ({ sentence: text.say(name, values), leavesSheet: false });
  const offSheet = (name, values) => ({ sentence: text.say(name, values), leavesSheet: true });
  const dayText = (field, minute) => text.day(dateOf(field, dayAt(minute)));

  // Whether the soil is as the sheet expects. A set that is still running need not be ticked yet.
  function isAsPlanned(field, lacking, sheet, minute) {
    const today = dayAt(minute);
    const ran = sheet.filter((set) => set.isTicked || set.end <= minute).flatMap((set) => rotation.entriesOf(field, set));
    const planned = balance.soilOn(field, [...field.typed, ...field.filed, ...ran], field.rain, today).lacking;
    const tolerance = Math.max(LEAST_SURPRISE, field.use[today]);
    return field.round.flat().every((at) => Math.abs(lacking[at] - planned[at]) <= tolerance);
  }

  function carryOn(field, minute) {
    const coming = field.sheet.find((set) => set.end > minute);
    if (!coming) return withSheet("noMore");
    if (dayAt(coming.start) <= dayAt(minute)) return withSheet("carryOn");
    return withSheet("carryOnLater", { day: dayText(field, coming.start) });
  }

  // The end of the last water turn that goes unused between this minute and the next watering, if any does.
  function turnLost(field, next, minute) {
    const firstChance = field.chances.find((chance) => chance.start >= minute);
    return field.turnEnds.findLast((end) => firstChance?.start < end && end <= (next?.start ?? Infinity));
  }

  // The plan's own habit may be a thrifty one, and a turn is let go only if a careful one would do so too.
  function nextWatering(field, entries, lacking, today, earliest) {
    const byThePlan = outlook.nextWatering(field, entries, lacking, today, earliest);
    if (!turnLost(field, byThePlan, earliest)) return byThePlan;
    const careful = outlook.nextWatering({ ...field, ...BEFORE_A_GAP }, entries, lacking, today, earliest);
    return careful && careful.start < (byThePlan?.start ?? Infinity) ? careful : byThePlan;
  }

  function waterAt(field, next, minute) {
    const days = dayAt(next.start) - dayAt(minute);
    const values = { days, place: text.place(field, next.labels), day: dayText(field, next.start), time: next.time };
    if (!days) return offSheet("waterToday", values);
    const lostTurn = turnLost(field, next, minute);
    if (lostTurn) return offSheet("waitPastTurn", { ...values, last: dayText(field, lostTurn - 1) });
    return offSheet(days === 1 ? "waitADay" : "wait", values);
  }

  function advise(field, entries, lacking, minute) {
    const sheet = rotation.sheetSoFar(field);
    if (isAsPlanned(field, lacking, sheet, minute)) return carryOn(field, minute);
    if (!store.onPhone(field).length) return withSheet("unused");

    const ticked = new Set(sheet.filter((set) => set.isTicked).map((set) => set.start));
    const onSheet = field.sheet.find((set) => set.start >= minute && !ticked.has(set.start));
    if (field.isRationed && !onSheet) return withSheet("rationSpent");
    const earliest = field.isRationed ? Math.max(dayAt(onSheet.start) * logbook.MINUTES_PER_DAY, minute) : minute;
    const next = nextWatering(field, entries, lacking, dayAt(minute), earliest);
    if (!next) return offSheet("noMore");
    const isSheets = onSheet && dayAt(onSheet.start) === dayAt(next.start) && next.labels.includes(onSheet.labels[0]);
    return isSheets ? carryOn(field, minute) : waterAt(field, next, minute);
  }

  // The advice for a field now, with this morning's depletions while its season lasts.
  function forField(field) {
    const minute = logbook.now(field);
    const today = dayAt(minute);
    if (today < 0) return withSheet("notBegun", { day: text.day(field.start) });
    if (today >= field.use.length) return withSheet("over");
    const entries = store.entries(field);
    const isGauged = store.onPhone(field).length > 0 || field.hasGauge;
    const rain = isGauged ? balance.gaugedRain(field, entries, today) : field.rain;
    const { morning, lacking } = balance.soilOn(field, entries, rain, today);
    return { ...advise(field, entries, lacking, minute), morning, line: field.line[today] };
  }

  return { forField };
})();
