// Asks which side to keep, for each value that was changed both here and in the file.
import { $, element } from "./dom.js";
import { spoken } from "./values.js";

const dialog = $("#conflicts");
const form = $("form", dialog);

function question({ id, label, mine, theirs }) {
  const option = (side, whose, value) => {
    const radio = element("input", { type: "radio", name: id, value: side, required: true });
    return element("label", {}, radio, ` ${whose}: ${value === null ? "taken out" : spoken(value)}`);
  };
  const legend = element("legend", {}, label);
  return element("fieldset", {}, legend, option("mine", "Mine", mine), option("theirs", "The file's", theirs));
}

// Gives the side for each conflict's id, or nothing if the user puts it off.
export function settle(conflicts) {
  $("div", form).replaceChildren(...conflicts.map(question));
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => resolve(dialog.returnValue === "keep" && Object.fromEntries(new FormData(form)));
  });
}
