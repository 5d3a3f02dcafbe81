// Opening another scenario, starting a new one, and taking in files.
import { $ } from "./dom.js";
import { ask } from "./server.js";
import { name } from "./session.js";

const picker = $("#scenario");
const dialog = $("#start");

function open(scenario) {
  location.search = new URLSearchParams({ scenario });
}

async function create(event) {
  if (event.submitter?.value === "cancel") return;
  event.preventDefault();
  try {
    open((await ask("create", Object.fromEntries(new FormData(event.target)))).name);
  } catch ({ faults }) {
    $(".error", dialog).textContent = faults[0].text;
  }
}

// Copies files into the project, and gives the edits that make the scenario use them.
export async function upload(files, data) {
  const body = new FormData();
  body.append("name", name);
  for (const file of files) body.append("files", file);
  const edits = (await ask("upload", body)).changes.map(([key, value]) => ({ name: key, value }));
  // What was said of the last file does not hold for another.
  const ofTheLast = { "field.boundary": ["field.feature"], "field.picture": ["field.picture_points", "field.picture_crs"] };
  const dropped = edits.filter((edit) => edit.value !== data[edit.name]).flatMap((edit) => ofTheLast[edit.name] ?? []);
  return [...edits, ...dropped.map((key) => ({ name: key }))];
}

export function watchStarting(onFiles) {
  $("#new").onclick = () => dialog.showModal();
  $("form", dialog).onsubmit = create;
  picker.onchange = () => {
    const chosen = picker.value;
    picker.value = name; // for a reader who chooses to stay
    open(chosen);
  };
  $("#files").onchange = ({ target }) => {
    onFiles([...target.files]);
    target.value = "";
  };
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    onFiles([...event.dataTransfer.files]);
  });
  if (!name) dialog.showModal();
}
