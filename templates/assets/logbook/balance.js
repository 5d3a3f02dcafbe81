// The soil's balance under each position: the package's balance.py, soil_water.py and readings.py, in mm.
logbook.balance = (() => {
  "use strict";
  const { MINUTES_PER_DAY, dayOf } = logbook;
  const sum = (values) => values.reduce((total, value) => total + value, 0);
  const mean = (values) => sum(values) / values.length;
  const clamp = (value, most) => Math.min(Math.max(value, 0), most);

  // The depletion at the end of a day that brings this much water (FAO-56, equations 84, 85 and 88).
  function step(field, day, depletion, water) {
    const available = field.available[day];
    const stress = clamp((available - depletion) / Math.max(available - field.line[day], 1e-9), 1);
    const wetted = depletion - water;
    return Math.max(wetted + Math.min(stress * field.use[day], Math.max(available - wetted, 0)), 0);
  }

  function withMean(field, depletion, wanted, available) {
    const shifted = (shift) => depletion.map((value) => clamp(value + shift, available));
    let low = -Math.max(...depletion);
    let high = available;
    for (let halving = 0; halving < 40; halving++) {
      const middle = (low + high) / 2;
      if (sum(shifted(middle).map((value, at) => value * field.areas[at])) < wanted) low = middle;
      else high = middle;
    }
    return shifted(high);
  }

  function corrected(field, day, depletion, readings) {
    const available = field.available[day];
    const depthAt = (position) => mean(readings
      .filter((reading) => reading.position === position)
      .map((reading) => (reading.isPercent ? reading.value * available / 100 : reading.value)));
    const named = field.labels.filter((label) => readings.some((reading) => reading.position === label));
    let result = depletion;
    if (readings.some((reading) => !reading.position)) {
      result = withMean(field, depletion, depthAt(""), available);
    } else if (named.length) {
      const shift = mean(named.map((label) => depthAt(label) - depletion[field.labels.indexOf(label)]));
      result = depletion.map((value) => clamp(value + shift, available));
    }
    return field.labels.map((label, at) => (named.includes(label) ? depthAt(label) : result[at]));
  }

  // The depth that the sets put on each position's ground, by day. As in the package, each runs from midnight.
  function irrigation(field, entries) {
    const depths = field.use.map(() => field.labels.map(() => 0));
    for (const entry of entries.filter(({ kind }) => kind === "set")) {
      const wetted = field.wets[field.labels.indexOf(entry.position)] ?? [];
      let day = dayOf(field, entry.date);
      for (let left = entry.value; left > 0 && day < depths.length; left -= MINUTES_PER_DAY, day++) {
        for (const [ground, rate] of wetted) depths[day][ground] += rate * Math.min(left, MINUTES_PER_DAY);
      }
    }
    return depths;
  }

  // The rain that entered the soil on each day up to today: the gauge's from the first entry, and before that the plan's.
  function gaugedRain(field, entries, today) {
    const since = Math.min(today - 1, ...entries.map((entry) => dayOf(field, entry.date)));
    const rain = field.rain.map((depth, day) => (day < since ? depth : 0));
    for (const entry of entries.filter(({ kind }) => kind === "rain")) {
      const day = dayOf(field, entry.date);
      if (day >= 0) rain[day] += field.effectiveRain * entry.value;
    }
    return rain;
  }

  // Each position's depletion on the morning of today, and what it lacks after the water that has come since.
  function soilOn(field, entries, rain, today) {
    const watered = irrigation(field, entries);
    const readings = entries.filter(({ kind }) => kind === "soil");
    const read = (day, depletion) => corrected(field, day, depletion, readings.filter(({ date }) => dayOf(field, date) === day));
    let morning = read(0, field.labels.map(() => field.initial));
    for (let day = 0; day < today; day++) {
      morning = read(day + 1, morning.map((value, at) => step(field, day, value, rain[day] + watered[day][at])));
    }
    const since = (at) => rain[today] + sum(watered.slice(today).map((depths) => depths[at]));
    return { morning, lacking: morning.map((value, at) => Math.max(value - since(at), 0)) };
  }

  return { sum, step, gaugedRain, soilOn };
})();
