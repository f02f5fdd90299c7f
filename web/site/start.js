// Starts the page, and the worker that keeps it for use without a network.

import { guard } from "./crash.js";
import start from "./scaletwin.js";

/** @param {ServiceWorker} worker */
function offer(worker) {
  window.scaletwinUpdate = () => {
    navigator.serviceWorker.addEventListener("controllerchange", () => location.reload());
    if (worker.state === "activated") location.reload();
    worker.postMessage("take over");
  };
  window.dispatchEvent(new Event("scaletwin-update"));
}

/** @returns {Promise<void>} */
async function keep() {
  const registration = await navigator.serviceWorker.register("sw.js");
  const look = () => registration.waiting && navigator.serviceWorker.controller && offer(registration.waiting);
  const watch = () => registration.installing?.addEventListener("statechange", look);
  registration.addEventListener("updatefound", watch);
  watch();
  look();
  // An installed page may stay open for weeks.
  document.addEventListener("visibilitychange", () => document.hidden || registration.update().catch(() => {}));
}

guard(start);
// A native twin's face has to be of the same build as its program, so it is never kept.
if ("serviceWorker" in navigator && !location.search.startsWith("?twin=")) {
  // The worker fetches every file, so the first view gets a head start.
  setTimeout(() => keep().catch((error) => console.warn("Not kept for offline use:", error)), 1500);
}
