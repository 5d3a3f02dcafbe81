// Shows each calculator's answer, and keeps the page's address in step. A page may load this more than once.
"use strict";

(() => {
  const NOTHING = "–";
  const address = () => new URLSearchParams(location.hash.slice(1));

  // Figures and sentences in one system of units.
  function wording(sentences, system) {
    const fill = (name, values = {}) => sentences[name].replace(/\{(\w+)\}/g, (_, gap) => values[gap]);

    function amount(value, quantity) {
      if (quantity === "days") return value === 1 ? fill("day") : fill("days", { count: value });
      if (quantity === "time") {
        const minutes = Math.round(value / 60);
        const parts = [[Math.floor(minutes / 60), "h"], [minutes % 60, "min"]];
        return parts.filter(([count]) => count).map((part) => part.join("\u00a0")).join(" ");
      }
      const { size, symbol, decimals } = system.of[quantity];
      const number = value / size;
      let format = { maximumFractionDigits: quantity === "share" ? 0 : decimals };
      if (number * 10 ** format.maximumFractionDigits >= 1000) format = { maximumSignificantDigits: 3 };
      const digits = number.toLocaleString("en-US", format);
      return `${digits.replace(/[.,]/g, (mark) => (mark === "." ? system.point : system.thousands))}\u00a0${symbol}`;
    }

    function tell([name, values]) {
      const gaps = Object.entries(values).map(([gap, value]) => [gap, amount(...value)]);
      return fill(name, Object.fromEntries(gaps));
    }
    return { fill, amount, tell };
  }

  // The text of each element that has `data-shows`, as far as the answer goes.
  function texts({ ground, water, field, chosen }, { fill, amount }) {
    const shown = { time: NOTHING, every: NOTHING, lines: NOTHING, flow: NOTHING, depth: NOTHING, rate: NOTHING };
    if (ground) {
      shown.soil = fill("soil", {
        roots: amount(ground.roots, "length"),
        available: amount(ground.available, "depth"),
        ready: amount(ground.ready, "depth"),
        intake: amount(ground.intake, "rate"),
      });
      const basis = [];
      if (ground.month) basis.push(fill("weather", { title: ground.month.title, eto: amount(ground.month.eto, "depth") }));
      if (ground.isFullGrown) basis.push(fill("fullGrown"));
      shown.weather = basis.join(" ");
    }
    if (water) {
      shown.rate = amount(water.rate, "rate");
      shown.rateNote = fill("rateNote", { peak: amount(water.peak, "rate") });
      shown.du = amount(water.du, "share");
      shown.least = amount(water.least, "share");
      shown.most = amount(water.most, "share");
      shown.map = fill("map", { least: shown.least, most: shown.most, radius: amount(water.radius, "length") });
    }
    if (chosen) {
      shown.time = amount(chosen.time, "time");
      shown.timeNote = fill(chosen.ending);
      shown.every = amount(chosen.days, "days");
      shown.everyNote = fill("everyNote", { use: amount(ground.use, "depth") });
      shown.lines = chosen.lines;
      shown.linesNote = fill("linesNote", field);
      shown.flow = amount(chosen.flow, "flow");
      shown.flowNote = fill("flowNote", { flow: amount(water.flow, "flow") });
      shown.depth = amount(chosen.depth, "depth");
      shown.depthNote = fill("depthNote", { low: amount(chosen.lowDepth, "depth") });
    }
    return shown;
  }

  const element = (tag, properties) => Object.assign(document.createElement(tag), properties);

  function routineRow(option, routine, { amount }) {
    let cells = [NOTHING, NOTHING, NOTHING, NOTHING];
    if (routine) {
      cells = [amount(routine.time, "time"), amount(routine.days, "days"), routine.lines];
      cells.push(amount(routine.flow, "flow").replace(/\u00a0(?=\D)/, " ")); // its unit may wrap on a phone
    }
    const row = element("tr", { className: option.selected ? "chosen" : "" });
    row.append(element("th", { scope: "row", textContent: option.text }));
    row.append(...cells.map((textContent) => element("td", { textContent })));
    return row;
  }

  function rangeText(entry, { fill, amount }) {
    const { label, least, most, quantity } = entry.dataset;
    return fill("range", { label, low: amount(+least, quantity), high: amount(+most, quantity) });
  }

  // Put away the questions that the other choices leave without meaning.
  function hideUnasked({ fields }, tables) {
    const unasked = [
      [fields.use, fields.month && fields.month.value in tables.months],
      [fields.angle, !tables.winds[fields.wind.value].speed],
      [fields.slope, "intake" in tables.soils[fields.soil.value]],
    ];
    for (const [field, isUnasked] of unasked) {
      field.disabled = Boolean(isUnasked);
      field.labels[0].hidden = field.disabled;
    }
  }

  function show(root, form, tables) {
    const part = (selector) => root.querySelector(selector);
    const words = wording(tables.sentences, form.system);
    const options = [...form.fields.moves.options];
    hideUnasked(form, tables);
    const { choices, wrongEntries } = form;
    for (const entry of form.entries) entry.setAttribute("aria-invalid", wrongEntries.includes(entry));

    let answer = {};
    let warnings = wrongEntries.map((entry) => rangeText(entry, words));
    if (!wrongEntries.length) {
      answer = calculatorSums.answer(tables, choices, options.map((option) => option.value));
      warnings = answer.warnings.map(words.tell);
    }
    const shown = texts(answer, words);
    for (const place of root.querySelectorAll("[data-shows]")) place.textContent = shown[place.dataset.shows] ?? "";
    part(".warnings").replaceChildren(...warnings.map((textContent) => element("li", { textContent })));
    part(".warnings").hidden = !warnings.length;

    // On a phone this line stays in view over the form, so it names the warnings too.
    const summary = part(".summary");
    if (answer.chosen) {
      summary.textContent = words.fill("summary", { time: shown.time, days: shown.every });
      if (warnings.length) summary.append(" ", words.fill("warnings", { count: warnings.length }));
    } else {
      summary.textContent = answer.routines ? words.fill("behind") : warnings.at(-1);
    }

    part("data").value = answer.water?.du ?? "";
    part("figure").hidden = !answer.water;
    part(".estimate").hidden = part(".estimate").dataset.unless === choices.nozzle;
    if (answer.water) drawCalculatorMap(part("canvas"), answer.water.cans, choices, !form.fields.angle.disabled);
    part(".routines").hidden = !answer.routines;
    const rows = options.map((option) => routineRow(option, answer.routines?.get(option.value), words));
    part(".routines tbody").replaceChildren(...rows);

    const kept = new URLSearchParams();
    form.write(kept);
    for (const link of root.querySelectorAll("[data-keeps-choices]")) link.hash = kept;
  }

  function keepInAddress(form) {
    const kept = new URLSearchParams([...address()].filter(([, value]) => value)); // a heading's anchor goes
    form.write(kept);
    history.replaceState(null, "", `#${kept}`);
  }

  // A guide's calculator goes by its scenario's name, with a number if that has come before.
  function prefixOf(root) {
    const { name } = root.dataset;
    if (!name) return "";
    const namesakes = [...document.querySelectorAll(".calculator")].filter((other) => other.dataset.name === name);
    const earlier = namesakes.indexOf(root);
    return earlier ? `${name}.${earlier + 1}.` : `${name}.`;
  }

  function printAlone(root) {
    root.classList.add("printed");
    addEventListener("afterprint", () => root.classList.remove("printed"), { once: true });
    print();
  }

  function start(root) {
    const tables = JSON.parse(root.querySelector("script").textContent);
    tables.families.push(JSON.parse(document.querySelector(".calculator-catalogue").textContent));
    const form = new CalculatorForm(root.querySelector("form"), tables.units, prefixOf(root));
    const notice = root.querySelector(".bad-address");

    function followAddress() {
      notice.hidden = form.read(address());
      show(root, form, tables);
    }

    root.addEventListener("submit", (event) => event.preventDefault());
    root.addEventListener("input", (event) => {
      form.take(event.target);
      notice.hidden = true;
      show(root, form, tables);
      keepInAddress(form);
    });
    root.querySelector("[data-prints]").addEventListener("click", () => printAlone(root));
    addEventListener("hashchange", () => form.isIn(address()) && followAddress());
    followAddress();
    root.hidden = false;
    if (root.dataset.name && form.isIn(address())) root.scrollIntoView();
  }

  for (const root of document.querySelectorAll(".calculator[data-name][hidden]")) start(root);
})();
