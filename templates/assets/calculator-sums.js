// The calculator's arithmetic: overlapping one sprinkler's tabled water, then the handbook's steps to a set time.
// All is in SI. A page may load this once for each of its calculators, hence `var`.
"use strict";

var calculatorSums = (() => {
  const MINUTE = 60;
  const HOUR = 3600;
  const DAY = 86400;
  const CANS = 30; // each way, between four sprinklers
  const UNREACHED = 0.02; // of the mean depth
  const LONGEST_CYCLE = 21; // days
  const SHORT_SET_STEP = 30 * MINUTE;
  const MOST_SLOTS = 4; // from move to move, in one set
  const MOST_DRAINED = 0.25; // of a set
  const LEAST_EFFICIENCY = 0.6; // that the NRCS handbook gives for a hand line
  const OVERRUN = 0.6; // of the last step of a table
  const SLIVER = 0.1; // of a position, which is not worth a move

  const sum = (values) => values.reduce((total, value) => total + value, 0);
  const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

  // The weight of each of some ascending values in a straight line between the two nearest.
  // The line goes on a little past either end.
  function weights(listed, value) {
    const above = listed.findIndex((entry) => entry >= value);
    const upper = above < 0 ? listed.length - 1 : Math.max(above, 1);
    const part = clamp((value - listed[upper - 1]) / (listed[upper] - listed[upper - 1]), -OVERRUN, 1 + OVERRUN);
    const result = listed.map(() => 0);
    result[upper - 1] = 1 - part;
    result[upper] = part;
    return result;
  }

  function lookUp(listed, values, value) {
    return sum(weights(listed, value).map((weight, index) => weight * values[index]));
  }

  function atDistance(row, place) {
    const index = Math.floor(place);
    if (index >= row.length - 1) return 0;
    return row[index] + (place - index) * (row[index + 1] - row[index]);
  }

  // A shape's entry at a distance in throws, and an angle from downwind of 0 to π.
  function shapeAt(shape, distance, angle) {
    const place = distance / shape.step;
    const last = shape.shares.length - 1;
    if (!last) return atDistance(shape.shares[0], place);
    const turn = (angle / Math.PI) * last;
    const row = Math.min(Math.floor(turn), last - 1);
    const near = atDistance(shape.shares[row], place);
    return near + (turn - row) * (atDistance(shape.shares[row + 1], place) - near);
  }

  // A shape thrown to a radius. `share` is of its water on a square metre, x along the line and y across it.
  function footprint(shape, scale, radius, windDegrees) {
    const reach = radius * shape.step * shape.shares[0].length;
    const windX = Math.cos((windDegrees * Math.PI) / 180);
    const windY = Math.sin((windDegrees * Math.PI) / 180);

    function share(x, y) {
      const distance = Math.sqrt(x * x + y * y);
      if (distance > reach) return 0;
      const angle = distance ? Math.acos(clamp((x * windX + y * windY) / distance, -1, 1)) : 0;
      return shapeAt(shape, distance / radius, angle) / (scale * radius * radius);
    }
    return { radius, reach, share };
  }

  // The tabled shapes on either side of the chosen nozzle and pressure, each with its weight.
  function nearestShapes(family, head, { wind, pressure }) {
    const byPressure = weights(family.pressures.map(Math.log), Math.log(pressure));
    const weighted = family.shapes[wind].flatMap((shapes, nozzle) =>
      shapes.map((shape, index) => ({ shape, weight: head.blend[nozzle] * byPressure[index] })));
    return weighted.filter(({ weight }) => weight);
  }

  function fromOneLine(head, along, x, y) {
    const count = Math.ceil(head.reach / along);
    let total = 0;
    for (let number = -count; number <= count + 1; number++) total += head.share(x - number * along, y);
    return total;
  }

  // The catch of each can between two positions of the line, over the mean catch, as [across][along].
  function overlap(head, { along, between }) {
    const count = Math.ceil(head.reach / between);
    const places = Array.from({ length: CANS }, (_, index) => (index + 0.5) / CANS);
    const cans = places.map((y) => places.map((x) => {
      let total = 0;
      for (let line = 1 - count; line <= count; line++) {
        total += fromOneLine(head, along, x * along, (y - line) * between);
      }
      return total;
    }));
    const mean = sum(cans.flat()) / CANS ** 2;
    return cans.map((row) => row.map((value) => value / mean));
  }

  // The greatest share on a square metre while one line runs.
  function peakShare(head, along) {
    let peak = 0;
    for (let row = -CANS; row <= CANS; row++) {
      for (let column = 0; column < CANS; column++) {
        peak = Math.max(peak, fromOneLine(head, along, (column / CANS) * along, (row / CANS) * head.radius));
      }
    }
    return peak;
  }

  function lowQuarter(cans) {
    const driest = cans.flat().sort((a, b) => a - b).slice(0, CANS ** 2 / 4);
    return sum(driest) / driest.length;
  }

  // Each shape is overlapped alone and the results are interpolated: a mean of shapes would be smoother than any.
  function waterOnTheGround(tables, choices) {
    const head = tables.heads[choices.nozzle];
    const flow = lookUp(head.pressures, head.flows, choices.pressure);
    const radius = lookUp(head.pressures, head.throws, choices.pressure);
    const parts = nearestShapes(tables.families[head.family], head, choices).map(({ shape, weight }) => {
      const thrown = footprint(shape, tables.shapeScale, radius, choices.angle);
      return { weight, cans: overlap(thrown, choices), peak: peakShare(thrown, choices.along) };
    });
    const interpolated = (figure) => Math.max(sum(parts.map((part) => part.weight * figure(part))), 0);
    const cans = parts[0].cans.map((row, y) => row.map((_, x) => interpolated((part) => part.cans[y][x])));
    const landing = flow * (1 - choices.loss);
    return {
      flow,
      radius,
      cans,
      least: Math.min(...cans.flat()),
      most: Math.max(...cans.flat()),
      du: interpolated((part) => lowQuarter(part.cans)),
      rate: landing / (choices.along * choices.between),
      peak: landing * interpolated((part) => part.peak),
    };
  }

  function soilAndCrop(tables, choices) {
    const soil = tables.soils[choices.soil];
    const crop = tables.crops[choices.crop];
    const month = tables.months[choices.month];
    const grown = { use: month ? crop.kc * month.eto : choices.use, roots: crop.roots };
    const ofTheSeason = month?.crops[choices.crop];
    const { use, roots } = ofTheSeason ?? grown;
    const available = soil.holds * roots;
    // FAO-56, table 22: a thirsty day brings stress sooner.
    const ready = clamp(crop.easy + 0.04 * (5 - use * 1000), Math.min(crop.easy, 0.1), Math.max(crop.easy, 0.8));
    return {
      use: Math.max(use, 1e-4),
      roots,
      month,
      isFullGrown: !ofTheSeason,
      available,
      easy: crop.easy * available,
      ready: ready * available,
      deepest: crop.deepest * available,
      intake: soil.intake ?? soil[crop.bare ? "bare" : "covered"][choices.slope],
    };
  }

  const wholeDays = (depth, use) => Math.min(Math.floor(depth / use + 1e-9), LONGEST_CYCLE);

  // The longest cycle that the soil bridges, and a set that puts back what the crop used in it.
  function leastWaterSet(lowRate, ground, move) {
    const days = Math.max(wholeDays(ground.ready, ground.use), 1);
    const needed = (days * ground.use) / lowRate;
    const step = needed > 10 * HOUR ? 5 * MINUTE : MINUTE;
    const time = Math.ceil(needed / step) * step;
    return { time, days, turn: time + move, ending: "anyHour" };
  }

  // Water from one move to the next, or for less if that overfills the soil. The cycle is as long as that lasts.
  function routineSet(lowRate, ground, move, movesADay) {
    for (let slots = 1; slots <= MOST_SLOTS; slots++) {
      const turn = (slots * DAY) / movesADay;
      const whole = turn - move;
      let time = whole;
      if (whole * lowRate > ground.deepest) {
        time = Math.min(Math.ceil(ground.easy / lowRate / SHORT_SET_STEP) * SHORT_SET_STEP, whole);
      }
      const days = wholeDays(Math.min(time * lowRate, ground.deepest), ground.use);
      if (days >= 1) return { time, days, turn, ending: time < whole ? "timedSet" : "wholeSet" };
    }
    return null;
  }

  // A way of working the field, or null if a line could not finish even one set in a cycle.
  function routine(water, ground, field, move, movesADay) {
    const lowRate = water.rate * water.du;
    const set = movesADay ? routineSet(lowRate, ground, move, movesADay) : leastWaterSet(lowRate, ground, move);
    const setsOfALine = set ? Math.floor((set.days * DAY) / set.turn + 1e-9) : 0;
    if (!setsOfALine) return null;
    const lines = Math.ceil(field.positions / setsOfALine);
    return {
      ...set,
      lines,
      flow: lines * field.heads * water.flow,
      depth: water.rate * set.time,
      lowDepth: lowRate * set.time,
      wholeDepth: lowRate * (set.turn - move),
    };
  }

  function fieldOfLines({ area, line, along, between }) {
    const heads = Math.max(Math.round(line / along + 1e-6), 1);
    return { heads, positions: Math.max(Math.ceil(area / (heads * along * between) - SLIVER), 1) };
  }

  // Each warning is the name of a sentence, and its values as [number, quantity].
  function* pressureWarnings(head, pressure) {
    if (pressure < head.least - 1) yield ["low", { limit: [head.least, "pressure"] }];
    if (head.greatest && pressure > head.greatest + 1) yield ["high", { limit: [head.greatest, "pressure"] }];
  }

  function* spacingWarnings({ speed, rule }, water, choices) {
    const diameter = 2 * water.radius;
    const closer = Math.min(choices.along, choices.between) / diameter - 1e-6;
    const wider = Math.max(choices.along, choices.between) / diameter - 1e-6;
    const isKept = (closer <= rule.along && wider <= rule.between) || wider <= rule.square;
    if (speed && !isKept) {
      yield ["wide", { along: [rule.along * diameter, "length"], between: [rule.between * diameter, "length"] }];
    } else if (water.du < LEAST_EFFICIENCY) {
      yield ["uneven", { du: [water.du, "share"] }];
    }
    if (speed > rule.wind) yield ["windy", {}];
  }

  function* soilWarnings(water, ground, chosen) {
    if (water.peak > ground.intake) yield ["runoff", { peak: [water.peak, "rate"], intake: [ground.intake, "rate"] }];
    if (!chosen) {
      yield ["behind", {}];
      return;
    }
    const used = Math.min(chosen.days * ground.use, ground.deepest);
    if (chosen.ending === "timedSet") {
      const room = [ground.easy, "depth"];
      yield ["shortened", { depth: [chosen.wholeDepth, "depth"], room, time: [chosen.time, "time"] }];
    } else if (used < (1 - MOST_DRAINED) * chosen.lowDepth) {
      yield ["drains", { depth: [chosen.lowDepth, "depth"], room: [used, "depth"] }];
    }
    const bridged = ground.ready / ground.use;
    if (chosen.days >= bridged + 1) yield ["stress", { days: [Math.max(Math.round(bridged), 1), "days"] }];
  }

  // What can be said of some choices. A part is left out if they do not get that far.
  function answer(tables, choices, movesADay) {
    const head = tables.heads[choices.nozzle];
    const ground = soilAndCrop(tables, choices);
    const { pressure } = choices;
    if (pressure < head.failing) {
      return { ground, warnings: [["failing", { got: [pressure, "pressure"], limit: [head.least, "pressure"] }]] };
    }
    if (pressure > 1.001 * head.pressures.at(-1)) {
      return { ground, warnings: [["beyond", { limit: [head.pressures.at(-1), "pressure"] }]] };
    }
    const water = waterOnTheGround(tables, choices);
    const warnings = [...pressureWarnings(head, pressure)];
    if (water.least < UNREACHED) return { ground, water, warnings: [...warnings, ["dry", {}]] };
    const field = fieldOfLines(choices);
    const routines = new Map(movesADay.map((key) => [key, routine(water, ground, field, choices.move, +key)]));
    const chosen = routines.get(choices.moves);
    warnings.push(...soilWarnings(water, ground, chosen), ...spacingWarnings(tables.winds[choices.wind], water, choices));
    return { ground, water, field, routines, chosen, warnings };
  }

  return { answer };
})();
