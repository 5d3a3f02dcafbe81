// Serves the "today" pages of one folder from the network, and from the last copy when there is no signal.
"use strict";
const CACHE = `reportgen-today:${registration.scope}`;
const PATIENCE = 4000; // ms for which a weak signal is waited for, if there is a copy

const isOurs = (address) => new URL(address).origin === location.origin;

async function refresh(request) {
  const response = await fetch(request, { cache: "no-cache" });
  // A browser will not open a page from a copy that came through a redirect.
  if (response.ok && !response.redirected) {
    const copy = response.clone();
    await caches.open(CACHE).then((cache) => cache.put(request, copy)).catch(() => {}); // the phone may be full
  }
  return response;
}

async function newest(request, fetched) {
  const copy = await caches.match(request, { cacheName: CACHE, ignoreSearch: true, ignoreVary: true });
  if (!copy) return fetched;
  const tooSlow = new Promise((resolve) => setTimeout(resolve, PATIENCE, copy));
  const answer = fetched.then((response) => (response.status >= 500 ? copy : response), () => copy);
  return Promise.race([answer, tooSlow]);
}

addEventListener("install", () => skipWaiting());
addEventListener("activate", (event) => event.waitUntil(clients.claim()));

addEventListener("fetch", (event) => {
  if (event.request.method !== "GET" || !isOurs(event.request.url)) return;
  const fetched = refresh(event.request);
  event.waitUntil(fetched.catch(() => {}));
  event.respondWith(newest(event.request, fetched));
});

// A page sends the addresses that it needs, and is answered once the phone has a copy of it.
addEventListener("message", (event) => event.waitUntil((async () => {
  const cache = await caches.open(CACHE);
  const keep = async (address) => (await cache.match(address)) ?? refresh(address);
  await Promise.allSettled(event.data.filter(isOurs).map(keep));
  if (await cache.match(event.data[0])) event.source.postMessage("kept");
})()));
