// The calculator's map: two spacings each way, true to scale, with the laterals running across the page.
"use strict";

var drawCalculatorMap = (() => {
  const SIZE = 480; // pixels, on the longer side
  const MARGIN = 12;
  const INK = "#1c2420";

  function drawWater(pen, canvas, cans, width, height) {
    const levels = canvas.dataset.levels.split(" ").map((percent) => percent / 100);
    const colours = canvas.dataset.colours.split(" ");
    const count = 2 * cans.length;
    for (let row = 0; row < count; row++) {
      for (let column = 0; column < count; column++) {
        const depth = cans[row % cans.length][column % cans.length];
        pen.fillStyle = colours[levels.filter((level) => depth >= level).length];
        const left = Math.floor((column * width) / count);
        const top = Math.floor((row * height) / count);
        pen.fillRect(left, top, Math.ceil(width / count), Math.ceil(height / count));
      }
    }
  }

  // Dark with a white rim, to show on any of the scale's colours.
  function outline(pen, path) {
    for (const [colour, width] of [["#fff", 8], [INK, 4]]) {
      pen.strokeStyle = colour;
      pen.lineWidth = width;
      pen.stroke(path);
    }
  }

  function drawLaterals(pen, width, height) {
    pen.fillStyle = INK;
    for (const y of [0, height / 2, height]) {
      const path = new Path2D(`M0 ${y}H${width}`);
      for (const x of [0, width / 2, width]) {
        path.moveTo(x + 7, y);
        path.arc(x, y, 7, 0, 2 * Math.PI);
      }
      outline(pen, path);
      pen.fill(path);
    }
  }

  return (canvas, cans, { along, between, angle }, isWindy) => {
    const scale = SIZE / Math.max(along, between);
    const width = Math.round(along * scale);
    const height = Math.round(between * scale);
    canvas.width = width + 2 * MARGIN;
    canvas.height = height + 2 * MARGIN;
    const pen = canvas.getContext("2d");
    pen.translate(MARGIN, MARGIN);
    drawWater(pen, canvas, cans, width, height);
    drawLaterals(pen, width, height);
    if (!isWindy) return;
    pen.translate(width / 4, height / 4);
    pen.rotate((angle * Math.PI) / 180);
    outline(pen, new Path2D("M-40 0H40M22 -14L40 0L22 14"));
  };
})();
