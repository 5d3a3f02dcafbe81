// Added to pages by `reportgen serve`: shows a fault in the sources or a build under way, and reloads after it.
(() => {
  const notice = document.createElement("pre");
  notice.setAttribute("role", "alert");
  notice.style.cssText = "position:fixed;inset:0 0 auto;z-index:9999;margin:0;padding:1rem;width:auto;" +
    "max-height:70vh;overflow:auto;white-space:pre-wrap;background:#fde3cd;border-bottom:4px solid #b34d00";

  function warn(text) {
    if (notice.textContent !== text) notice.textContent = text;
    if (!notice.isConnected) document.body.append(notice);
  }

  if (preview.error || !preview.build) warn(preview.error || "Building…");
  setInterval(async () => {
    const status = await fetch(preview.address).then((reply) => reply.json(), () => preview);
    if (status.build !== preview.build) location.reload();
    else if (status.building && preview.build && !preview.error) warn("This page is out of date. The new one is being built…");
  }, 500);
})();
