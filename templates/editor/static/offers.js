// Long work on the server, with its progress and Cancel, and the changes that it then offers.
import { $, button, element, paragraph } from "./dom.js";
import { ask } from "./server.js";
import { request } from "./session.js";

const POLL = 400; // ms

class Offers {
  #run; // { job }, for as long as the work is wanted

  constructor(action, words) {
    this.action = action;
    this.words = words;
    this.place = $(`#${action}`);
    addEventListener("pagehide", () => this.clear());
  }

  clear() {
    if (this.#run?.job) ask("cancel", this.#run).catch(() => {});
    this.#run = undefined;
    this.place.replaceChildren();
  }

  // The offers are for the draft as it is, so any edit clears them.
  async start() {
    this.clear();
    const run = (this.#run = {});
    const bar = element("progress", { ariaLabel: this.words.working });
    const step = element("span", {}, `${this.words.working}…`);
    const cancel = button("Cancel", () => {
      this.clear();
      this.place.append(paragraph("Cancelled."));
    });
    this.place.append(element("p", { className: "tools" }, bar, step, cancel));
    try {
      run.job = (await ask(this.action, request())).job;
      while (run === this.#run) {
        const news = await ask("progress", run);
        if (run !== this.#run) break;
        if (news.faults) throw news;
        if (news.result) return this.#show(news.result);
        if (news.steps > 1) Object.assign(bar, { max: news.steps, value: news.done });
        if (news.step) step.textContent = `Looking for ${news.step}…`;
        await new Promise((resolve) => setTimeout(resolve, POLL));
      }
      await ask("cancel", run);
    } catch ({ faults }) {
      if (run !== this.#run) return;
      this.#run = undefined;
      this.place.replaceChildren(...faults.map(this.describe));
    }
  }

  #show({ offers, notes = [] }) {
    this.#run = undefined;
    const item = ({ text, edits }) => element("li", {}, paragraph(text), button(this.words.take, () => this.onTake(edits)));
    const shown = offers.length ? element("ul", { className: "offers" }, ...offers.map(item)) : paragraph(this.words.none);
    this.place.replaceChildren(shown, ...notes.map((note) => paragraph(note, "help")));
  }
}

export const remedies = new Offers("remedies", {
  working: "Trying changes that would help",
  take: "Apply",
  none: "The usual changes were tried, alone and in pairs, and none meets every limit.",
});
export const designs = new Offers("design", { working: "Designing", take: "Use this design", none: "No design was found." });

// `describe` makes the paragraph for a fault.
export function watchOffers(onTake, describe) {
  for (const offers of [remedies, designs]) Object.assign(offers, { onTake, describe });
  $("#start-design").onclick = () => designs.start();
  $("#find-remedies").onclick = () => remedies.start();
}
