// Requests to the server. One that fails throws { faults, outdated }.
import { $ } from "./dom.js";

const NO_ANSWER = "The server does not answer. Start reportgen serve --edit again; your changes are kept in this tab.";
const tokenOf = (page) => $("meta[name=token]", page).content;
let token = tokenOf(document);

function post(action, body) {
  const content = body instanceof FormData ? body : JSON.stringify(body);
  return fetch(action, { method: "POST", headers: { "X-Editor-Token": token }, body: content });
}

// A server that was restarted has a new token, which its page holds.
async function postWithFreshToken(action, body) {
  const reply = await post(action, body);
  if (reply.status !== 403) return reply;
  const page = await (await fetch("./")).text();
  token = tokenOf(new DOMParser().parseFromString(page, "text/html"));
  return post(action, body);
}

export async function ask(action, body) {
  let reply;
  try {
    reply = await postWithFreshToken(action, body);
  } catch {
    throw { faults: [{ text: NO_ANSWER }] };
  }
  if (reply.ok) return reply.json();
  const unexplained = { faults: [{ text: `The server refused this: ${reply.statusText}.` }] };
  const refusal = await reply.json().catch(() => unexplained);
  throw { ...refusal, outdated: reply.status === 409 };
}
