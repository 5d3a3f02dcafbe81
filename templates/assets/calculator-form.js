// The calculator's form: numbers as people type them, in either system of units, and choices kept in the address.
"use strict";

var CalculatorForm = class {
  // `prefix` goes before each of its keys in the address, so that calculators on one page keep apart.
  constructor(form, systems, prefix) {
    this.systems = systems;
    this.prefix = prefix;
    this.fields = form.elements;
    this.menus = [...form.querySelectorAll("select")];
    this.entries = [...form.querySelectorAll("input")];
    // In SI, or NaN where the text will not do. Changing the units does not round them.
    this.numbers = new Map();
  }

  get system() {
    return this.systems[this.fields.units.value];
  }

  get choices() {
    const choices = {};
    for (const menu of this.menus) choices[menu.name] = menu.value;
    for (const entry of this.entries) choices[entry.name] = this.numbers.get(entry);
    return choices;
  }

  get wrongEntries() {
    return this.entries.filter((entry) => !entry.disabled && Number.isNaN(this.numbers.get(entry)));
  }

  unitOf(entry) {
    return this.system.of[entry.dataset.quantity];
  }

  // A comma may be decimal or, as in 1,320, mark thousands. It must leave just one reading within the range.
  parse(entry, typed) {
    const text = typed.replace(/\s/g, "");
    if (!/^(\d+[.,]?\d*|[.,]\d+)$/.test(text)) return NaN;
    const readings = [text.replace(",", ".")];
    if (/^[1-9]\d{0,2}[.,]\d{3}$/.test(text)) readings.push(text.replace(/[.,]/, ""));
    const { least, most } = entry.dataset;
    const possible = readings
      .map((reading) => reading * this.unitOf(entry).size)
      .filter((value) => value >= 0.97 * least && value <= 1.01 * most); // the ends are shown rounded
    if (!possible.length || (possible.length > 1 && text.includes(","))) return NaN;
    return possible[0];
  }

  digits(entry, figures) {
    return String(Number((this.numbers.get(entry) / this.unitOf(entry).size).toPrecision(figures)));
  }

  showNumbers() {
    for (const entry of this.entries) {
      entry.labels[0].querySelector(".unit").textContent = `(${this.unitOf(entry).symbol})`;
      if (!Number.isNaN(this.numbers.get(entry))) entry.value = this.digits(entry, 4).replace(".", this.system.point);
    }
  }

  take(field) {
    if (field === this.fields.units) this.showNumbers();
    if (this.numbers.has(field)) this.numbers.set(field, this.parse(field, field.value));
  }

  isIn(address) {
    return [...this.menus, ...this.entries].some((field) => address.has(this.prefix + field.name));
  }

  // Set every choice from an address, or else to its first value. Return whether all that was given could be read.
  read(address) {
    let isSound = true;
    for (const menu of this.menus) {
      menu.value = address.get(this.prefix + menu.name) ?? menu.dataset.start;
      if (menu.selectedIndex >= 0) continue;
      menu.value = menu.dataset.start;
      isSound = false;
    }
    // Numbers mean nothing in units that could not be read.
    const units = address.get(`${this.prefix}units`);
    const hasUnits = units === null || units === this.fields.units.value;
    for (const entry of this.entries) {
      const { start, least, most } = entry.dataset;
      this.numbers.set(entry, Math.min(Math.max(start, least), most));
      const text = address.get(this.prefix + entry.name);
      if (text === null || !hasUnits) continue;
      const value = this.parse(entry, text);
      if (Number.isNaN(value)) isSound = false;
      else this.numbers.set(entry, value);
    }
    this.showNumbers();
    return isSound;
  }

  write(address) {
    for (const menu of this.menus) address.set(this.prefix + menu.name, menu.value);
    for (const entry of this.entries) {
      const isWrong = Number.isNaN(this.numbers.get(entry));
      address.set(this.prefix + entry.name, isWrong ? entry.value : this.digits(entry, 7));
    }
  }
};
