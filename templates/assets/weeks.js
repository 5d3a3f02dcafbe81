// Shows one week's sheet at a time on the screen, starting at this week's. Paper gets them all.
(() => {
  "use strict";
  const picker = document.querySelector(".weeks");
  const list = picker.querySelector("select");
  const sheets = [...document.querySelectorAll(".sheet[data-last-day]")];
  const [earlier, later] = picker.querySelectorAll("button");

  function show(number) {
    const all = number === sheets.length;
    list.selectedIndex = number;
    sheets.forEach((sheet, at) => sheet.classList.toggle("other-week", !all && at !== number));
    earlier.disabled = all || number === 0;
    later.disabled = number >= sheets.length - 1;
  }

  function thisWeek() {
    const options = { dateStyle: "short", timeZone: picker.dataset.zone || undefined };
    const today = new Intl.DateTimeFormat("sv-SE", options).format(new Date()); // Swedish dates are ISO's
    const number = sheets.findIndex((sheet) => sheet.dataset.lastDay >= today);
    return number < 0 ? sheets.length - 1 : number;
  }

  list.addEventListener("change", () => show(list.selectedIndex));
  earlier.addEventListener("click", () => show(list.selectedIndex - 1));
  later.addEventListener("click", () => show(list.selectedIndex + 1));
  picker.hidden = false;
  show(thisWeek());
})();
