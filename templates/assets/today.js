// Picks the jobs of the moment from the page's list, by the phone's clock.
(() => {
  "use strict";
  const LATER_JOBS = 5;
  const DAY = 86400000;
  const entries = [...document.querySelectorAll("#later li")];
  const pauses = [...document.querySelectorAll(".pause")];
  const days = new Intl.RelativeTimeFormat(document.documentElement.lang, { numeric: "auto" });
  let shown;

  // The wall clock at a field, in the form of the entries' times. Swedish dates are in that order.
  function clockAt(zone) {
    const options = { dateStyle: "short", timeStyle: "short", timeZone: zone || undefined };
    return new Intl.DateTimeFormat("sv-SE", options).format(new Date()).replace(" ", "T");
  }

  const zones = new Set([...entries, ...pauses].map((entry) => entry.dataset.zone));
  let clocks;
  const clock = (entry) => clocks.get(entry.dataset.zone);
  const hasBegun = (entry) => entry.dataset.start <= clock(entry);
  const isUnderway = (entry) => hasBegun(entry) && clock(entry) < entry.dataset.end;

  // Water that was not stopped runs on, so the job stays up for a day, or until its field's next job.
  function isOverdue(entry) {
    const { kind, start, field } = entry.dataset;
    if (kind !== "stop" || !hasBegun(entry)) return false;
    if (Date.parse(clock(entry) + "Z") - Date.parse(start + "Z") > DAY) return false;
    const comesAfter = (other) => other.dataset.field === field && other.dataset.kind !== "stop" && other.dataset.start >= start;
    return !entries.some((other) => comesAfter(other) && hasBegun(other));
  }

  function dayLabel(entry) {
    const midnight = (time) => Date.parse(time.slice(0, 10));
    const label = document.createElement("p");
    label.className = "day";
    label.textContent = days.format((midnight(entry.dataset.start) - midnight(clock(entry))) / DAY, "day");
    return label;
  }

  function fill(name, chosen) {
    const section = document.getElementById(name);
    if (!section) return; // a publisher's own template may lack it
    section.hidden = !chosen.length;
    section.querySelector("ul").replaceChildren(...chosen.map((entry) => {
      const copy = entry.cloneNode(true);
      const directions = document.getElementById(entry.dataset.directions);
      if (name === "next") copy.prepend(dayLabel(entry));
      if (name !== "later" && directions) copy.append(directions.content.cloneNode(true));
      return copy;
    }));
  }

  function show(name, wanted) {
    const element = document.getElementById(name);
    if (element) element.hidden = !wanted;
  }

  function update() {
    clocks = new Map([...zones].map((zone) => [zone, clockAt(zone)]));
    const overdue = entries.filter(isOverdue);
    const now = entries.filter(isUnderway);
    const coming = entries.filter((entry) => !hasBegun(entry));
    const next = coming.filter((entry) => entry.dataset.start === coming[0].dataset.start);
    for (const pause of pauses) pause.hidden = !isUnderway(pause);

    // Directions that the reader has opened stay open until the jobs or the day change.
    const dates = [...clocks.values()].map((time) => time.slice(0, 10));
    const state = [overdue.length, now.length, coming.length, ...dates].join();
    if (state === shown) return;
    shown = state;
    fill("overdue", overdue);
    fill("now", now);
    fill("next", next);
    fill("later", coming.slice(next.length, next.length + LATER_JOBS));
    const isQuiet = !overdue.length && !now.length;
    show("idle", isQuiet && coming.length);
    show("over", isQuiet && !coming.length);
  }

  const heading = document.querySelector("#later h2");
  heading.textContent = heading.dataset.later;
  update();
  setInterval(update, 10000);
  document.addEventListener("visibilitychange", update);
})();
