// Puts a Plotly chart in the place of each static map as it nears the screen.
(() => {
  "use strict";
  const source = document.currentScript.dataset.plotly;
  const config = { displayModeBar: false, showSendToCloud: false, responsive: true, scrollZoom: false };
  const [INK, EARTH] = ["#111", "#5a3208"];
  let loading;

  function plotly() {
    loading ??= window.Plotly ? Promise.resolve() : new Promise((onload) => {
      document.head.append(Object.assign(document.createElement("script"), { src: source, onload }));
    });
    return loading;
  }

  const dataOf = (holder) => JSON.parse(holder.querySelector("script").textContent);
  const element = (tag, properties) => Object.assign(document.createElement(tag), properties);
  const along = ([from, to], share) => from.map((start, axis) => start + share * (to[axis] - start));
  // Plotly reads a little HTML in its labels.
  const text = (words) => words.replace(/[&<>%]/g, (letter) => `&#${letter.charCodeAt(0)};`);

  // A byte for each cell, of which 255 means outside the field.
  function grid(layer) {
    const bytes = Uint8Array.from(atob(layer.cells), (letter) => letter.charCodeAt(0));
    const z = [];
    for (let at = 0; at < bytes.length; at += layer.columns) {
      const row = bytes.subarray(at, at + layer.columns);
      z.push(Array.from(row, (step) => (step === 255 ? null : (step + 0.5) * layer.quantum)));
    }
    const axis = (start, length) => Array.from({ length }, (_, index) => start + index * layer.step);
    return { z, x: axis(layer.x, layer.columns), y: axis(layer.y, z.length) };
  }

  function water(data, values) {
    const [zmin, zmax] = [data.levels[0], data.levels.at(-1)];
    const colorscale = data.colours.flatMap((colour, index) =>
      data.levels.slice(index, index + 2).map((level) => [(level - zmin) / (zmax - zmin), colour]));
    const [unit, length] = [text(data.unit), text(data.lengthUnit)];
    const hovertemplate = `<b>%{z:.${zmax < 10 ? 2 : 1}f} ${unit}</b><br>%{x:.0f}, %{y:.0f} ${length}<extra></extra>`;
    return { type: "heatmap", ...values, zmin, zmax, colorscale, hovertemplate, showscale: false, zsmooth: "best", hoverongaps: false };
  }

  function shape(lines, style) {
    const points = lines.flatMap((line) => [...line, [null, null]]);
    const [x, y] = [0, 1].map((axis) => points.map((point) => point[axis]));
    return { type: "scatter", mode: style.line ? "lines" : "markers", x, y, hoverinfo: "skip", cliponaxis: false, ...style };
  }

  function mapTraces(data, values, pipes, width) {
    const count = Math.max(...pipes.map((pipe) => pipe.heads.length));
    const size = pipes.length > 15 || count > 12 ? (width < 500 ? 1.5 : 3) : 7;
    const heads = pipes.map((pipe) => pipe.heads.map((share) => along(pipe.ends, share)));
    const ends = pipes.map((pipe) => pipe.ends);
    return [
      water(data, values),
      shape(data.rings, { line: { color: INK, width: 1.2 } }),
      shape(data.strips, { line: { color: "#666", width: 1 }, fill: "toself", fillcolor: "#ddd" }),
      shape(data.contours, { line: { color: EARTH, width: 1.1 } }),
      shape(pipes.map((pipe) => pipe.hose), { line: { color: INK, width: 1.2, dash: "5px,4px" } }),
      shape([data.mainline, ...data.branches], { line: { color: INK, width: 5 } }),
      shape(size > 3 ? ends : [], { line: { color: "#fff", width: 4 } }),
      shape(ends, { line: { color: INK, width: size > 3 ? 2 : 0.7 } }),
      shape(heads, { marker: { color: INK, size } }),
      shape([pipes.map((pipe) => pipe.inlet)], { marker: { color: INK, size: size + 3, symbol: "square" } }),
      shape([data.crosses], { marker: { color: "#b00020", size: 16, symbol: "x", line: { color: "#fff", width: 1.5 } } }),
    ];
  }

  // Each label takes the first of its places that is free, and is left out if none is. `scale` is pixels to a unit.
  function spacedLabels(data, pipes, scale) {
    const placed = [];
    const place = (words, spots, style, letters = words.length) => {
      const half = 7 + 4.5 * letters;
      const spot = spots.find(([x, y]) => placed.every((other) =>
        Math.abs(other.x - x) * scale > half + other.half || Math.abs(other.y - y) * scale > 25));
      if (spot) placed.push({ x: spot[0], y: spot[1], half, text: text(words), showarrow: false, ...style });
    };
    for (const [x, y, words] of data.hydrants) place(words, [[x, y]], { bgcolor: INK, font: { color: "#fff" } });
    const longest = Math.max(...pipes.map((pipe) => pipe.label.length));
    for (const { label, labelAt, ends } of pipes) {
      const spots = [labelAt, ...[0.5, 0.8, 0.2].map((share) => along(ends, share))];
      place(label, spots.filter(Boolean), { bgcolor: "#fff", bordercolor: INK, font: { weight: "bold" } }, longest);
    }
    for (const [x, y, words] of data.heights) place(words, [[x, y]], { bgcolor: "#fffc", borderpad: 0, font: { color: EARTH, size: 10 } });
    return placed.map(({ half, ...label }) => label);
  }

  function mapLayout(data, pipes, width) {
    const points = [...data.rings.flat(), ...data.strips.flat(), ...data.mainline, ...data.branches.flat(), ...data.hydrants, ...data.pipes.flatMap((pipe) => pipe.ends)];
    const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
    const [across, up] = [xs, ys].map((values) => Math.max(...values) - Math.min(...values));
    const pad = 0.025 * Math.max(across, up);
    const axis = (values) => ({
      range: [Math.min(...values) - pad, Math.max(...values) + pad],
      ticksuffix: ` ${text(data.lengthUnit)}`, showticksuffix: "last", exponentformat: "none",
      showgrid: false, zeroline: false, ticks: "outside", constrain: "domain", automargin: true,
    });
    const height = Math.min(((width - 76) * (up + 2 * pad)) / (across + 2 * pad), 540);
    const labels = spacedLabels(data, pipes, height / (up + 2 * pad));
    const north = { text: `<b>${text(data.north)}</b><br>↑`, xref: "x domain", yref: "y domain", x: 1, y: 1, xanchor: "left", showarrow: false };
    return {
      height: Math.max(height, 60) + 46, margin: { l: 52, r: 24, t: 10, b: 36 },
      xaxis: { ...axis(xs), constraintoward: "left" }, yaxis: { ...axis(ys), scaleanchor: "x" },
      annotations: [...labels, north], separators: data.separators, showlegend: false,
      dragmode: false, font: { family: getComputedStyle(document.body).fontFamily, size: 12, color: "#333" },
    };
  }

  // Each kind of map adds its own controls, and returns a function that gives what to draw now.
  function pickPosition(data, { words, select }) {
    const picker = select(words.position, data.pipes.map((pipe) => pipe.label), 0);
    return () => [grid(data.layers[picker.selectedIndex]), [data.pipes[picker.selectedIndex]]];
  }

  // Each pair has a scale fitted to its difference, which the legend follows.
  function pickPair(data, { words, tools, select }) {
    const pickers = [select(words.plan, data.plans, 1), select(words.less, data.plans, 0)];
    const note = tools.appendChild(element("span", { role: "status" }));
    const marks = tools.parentNode.querySelectorAll(".legend text");
    return () => {
      const chosen = pickers.map((picker) => picker.selectedIndex);
      const [legend, alike] = data.pairs[Math.max(...chosen)][Math.min(...chosen)];
      const { levels, labels } = data.legends[legend];
      data.levels = levels;
      labels.forEach((label, index) => marks[index]?.replaceChildren(label));
      note.textContent = alike ? data.alike : "";
      const [one, other] = chosen.map((index) => grid(data.layers[index]));
      return [{ ...one, z: one.z.map((row, j) => row.map((z, i) => (z === null ? null : z - other.z[j][i]))) }, []];
    };
  }

  // Adds a coarse layer, times a weight, to the sums on a finer grid.
  function addLayer(sums, onto, layer, weight) {
    const { z } = grid(layer);
    const within = (axis, start, count) => axis
      .map((at, index) => [index, (at - start) / layer.step])
      .filter(([, place]) => place > -1 && place < count)
      .map(([index, place]) => [index, Math.floor(place), place - Math.floor(place)]);
    const columns = within(onto.x, layer.x, layer.columns);
    for (const [j, row, v] of within(onto.y, layer.y, z.length)) {
      for (const [i, column, u] of columns) {
        const across = (line) => (1 - u) * (line?.[column] ?? 0) + u * (line?.[column + 1] ?? 0);
        sums[j][i] += weight * ((1 - v) * across(z[row]) + v * across(z[row + 1]));
      }
    }
  }

  // The positions' own maps are coarse, so they only say what share of the cycle's depth has come so far.
  function playCycle(data, { words, tools, button, draw }, { cycle, layers }) {
    const whole = grid(data.layers[0]);
    const after = (steps) => {
      const sums = whole.z.map((row) => row.map(() => 0));
      for (const { positions, minutes } of steps) positions.forEach((at) => addLayer(sums, whole, layers[at], minutes));
      return sums;
    };
    const end = cycle.length + 1;
    const slider = element("input", { type: "range", min: 1, max: end, value: end, ariaLabel: words.sets, oninput: draw });
    let timer, total;
    const run = (on) => {
      clearInterval(timer);
      play.ariaPressed = on;
      if (!on) return;
      if (slider.valueAsNumber === end) slider.value = 1;
      draw();
      timer = setInterval(() => {
        slider.stepUp();
        draw();
        if (slider.valueAsNumber === end) run(false);
      }, Math.min(Math.max(12000 / cycle.length, 250), 1200));
    };
    const play = button(words.play, () => run(play.ariaPressed !== "true"));
    const note = element("span");
    run(false);
    slider.onpointerdown = () => run(false);
    tools.append(slider, note);
    return () => {
      const step = cycle[slider.value - 1];
      note.textContent = slider.ariaValueText = step?.text ?? words.whole;
      if (!step) return [whole, data.pipes];
      total ??= after(cycle);
      const sums = after(cycle.slice(0, slider.value));
      const z = whole.z.map((row, j) => row.map((depth, i) => (sums[j][i] && depth ? (depth * sums[j][i]) / total[j][i] : null)));
      return [{ ...whole, z }, step.positions.map((at) => data.pipes[at])];
    };
  }

  function viewOf(holder, data, controls) {
    if (data.plans) return pickPair(data, controls);
    if (data.layers.length > 1) return pickPosition(data, controls);
    const positions = holder === holders[0] && holders.map(dataOf).find((one) => one.cycle?.length > 1);
    return positions ? playCycle(data, controls, positions) : () => [grid(data.layers[0]), data.pipes];
  }

  async function drawMap(holder) {
    await plotly();
    // What a chart leaves out, it shares with the first map of the page.
    const data = { ...dataOf(holders[0]), ...dataOf(holder) };
    const words = JSON.parse(holder.dataset.words);
    const [tools, chart] = [element("div", { className: "plot-tools" }), element("div", { role: "img", ariaLabel: words.title })];
    holder.append(chart);
    holder.after(tools);
    let width;
    const draw = () => {
      const [values, pipes] = view();
      width = holder.clientWidth;
      zoom.ariaPressed = false;
      const layout = mapLayout(data, pipes, width);
      chart.style.height = `${layout.height}px`;
      return Plotly.react(chart, mapTraces(data, values, pipes, width), layout, config);
    };
    const button = (textContent, onclick) => tools.appendChild(element("button", { type: "button", textContent, onclick }));
    const select = (label, options, chosen) => {
      const picker = element("select", { onchange: draw });
      picker.append(...options.map((option, index) => new Option(option, index, false, index === chosen)));
      return tools.appendChild(element("label", { textContent: `${label} ` })).appendChild(picker);
    };
    // Dragging stays off until it is asked for, so that a finger can scroll past the map.
    const zoom = button(words.zoom, () => {
      const on = zoom.ariaPressed !== "true";
      zoom.ariaPressed = on;
      Plotly.relayout(chart, { dragmode: on && "zoom" });
    });
    button(words.reset, draw);
    const view = viewOf(holder, data, { words, tools, button, select, draw });
    await draw();
    holder.parentNode.classList.add("drawn");
    new ResizeObserver(() => holder.clientWidth && holder.clientWidth !== width && draw()).observe(holder);
  }

  const holders = [...document.querySelectorAll(".plot")];
  const watcher = new IntersectionObserver((entries) => {
    for (const { isIntersecting, target } of entries) {
      if (!isIntersecting) continue;
      watcher.unobserve(target);
      drawMap(target.querySelector(".plot"));
    }
  }, { rootMargin: "900px" });
  for (const holder of holders) watcher.observe(holder.parentNode);
})();
