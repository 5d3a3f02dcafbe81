// When a field is next to be watered, by the rule of the package's outlook.py and rota.py.
// A field's `chances` are the sets that it could run flat out, so none falls in a pause for hay or out of its turn.
logbook.outlook = (() => {
  "use strict";
  const { balance, rotation, dayAt } = logbook;

  const setDepths = (field, day) => (field.shortDays.includes(day) ? field.shortDepths : field.usualDepths);

  // Returns a test of whether all ground is reached in time if the round goes on at a later chance.
  // A depletion is counted less the crop's use since the season began, so that it stays level until water comes.
  function waitingTest(field, rain) {
    const days = field.use.length;
    const sets = field.round.length;
    const used = [0];
    field.use.forEach((use, day) => used.push(used[day] + Math.max(use - rain[day], 0)));
    const line = field.line.map((depth, day) => field.margin * depth - used[day + 1]);
    const lowestLine = (from, to) => Math.min(...line.slice(from, to));
    const wateredOn = (chance) => Math.min(dayAt(field.chances[chance]?.end ?? Infinity), days);

    const mostBefore = []; // how dry each position may be if it is first watered at each chance
    const most = (chance, at) => mostBefore[chance]?.[at] ?? Infinity;
    for (let chance = field.chances.length - 1; chance >= 0; chance--) {
      const day = wateredOn(chance);
      if (day === days) continue;
      const untilNextRound = lowestLine(day, wateredOn(chance + sets));
      mostBefore[chance] = setDepths(field, day).map((depth, at) => {
        const afterwards = Math.min(most(chance + sets, at), untilNextRound);
        return Math.max(afterwards, -used[day]) + depth;
      });
    }

    return (lacking, day, place, laterChance) => field.round.every((positions, itsPlace) => {
      const chance = laterChance + (itsPlace - place + sets) % sets;
      const untilWatered = lowestLine(day, wateredOn(chance));
      return positions.every((at) => lacking[at] - used[day] <= Math.min(untilWatered, most(chance, at)));
    });
  }

  // The first chance from the minute `earliest` at which the ground wants water, or null if there is none.
  function nextWatering(field, entries, lackingToday, today, earliest) {
    const rain = field.rain.map((depth, day) => (field.countsOnRain && day > today ? depth : 0));
    const canWait = waitingTest(field, rain);
    const after = rotation.placeAfter(field, entries);
    let lacking = lackingToday;
    let day = today;
    for (const [number, chance] of field.chances.entries()) {
      if (chance.start < earliest) continue;
      for (; day < dayAt(chance.start); day++) lacking = lacking.map((value) => balance.step(field, day, value, rain[day]));
      const { place, positions } = rotation.nextSet(field, after, lacking, day);
      const total = (depths) => balance.sum(positions.map((at) => depths[at]));
      if (total(lacking) < field.dryEnough * total(setDepths(field, day))) continue;
      if (field.margin && canWait(lacking, day, place, number + 1)) continue;
      return { ...chance, labels: positions.map((at) => field.labels[at]) };
    }
    return null;
  }

  return { nextWatering };
})();
