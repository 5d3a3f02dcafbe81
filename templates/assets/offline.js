// Has the phone keep this page, its other languages and their scripts and styles, for when there is no signal.
(async () => {
  "use strict";
  const isPreview = typeof preview !== "undefined"; // its port may serve another project tomorrow
  if (isPreview || !location.protocol.startsWith("http")) return;
  // A page opened from disk may not ask for a manifest, so it is linked only here.
  const { manifest, worker } = document.getElementById("offline").dataset;
  document.head.append(Object.assign(document.createElement("link"), { rel: "manifest", href: manifest }));

  const parts = document.querySelectorAll("script[src], link[rel=stylesheet], img, a[lang]");
  const addresses = [location.href.split("#")[0], ...[...parts].map((part) => part.src || part.href)];
  try {
    await navigator.serviceWorker.register(worker, { scope: "today" });
    (await navigator.serviceWorker.ready).active.postMessage(addresses);
  } catch {
    return; // browsers keep pages only from HTTPS, and not in a private window
  }
  navigator.serviceWorker.onmessage = () => {
    document.getElementById("offline").hidden = false;
  };
})();
