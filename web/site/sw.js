// Keeps one whole version of the site. A new one waits until the user takes it, so that two are never mixed.

/** The build puts the version and the files in front of this, as SITE. */
/* global SITE */
const PREFIX = `scaletwin ${self.registration.scope} `;
const CACHE = PREFIX + SITE.version;

self.addEventListener("install", (event) => {
  const requests = SITE.files.map((file) => new Request(file, { cache: "reload" }));
  event.waitUntil(caches.open(CACHE).then((cache) => cache.addAll(requests)));
});

self.addEventListener("activate", (event) => {
  const dropOthers = (names) => Promise.all(names.filter((name) => name.startsWith(PREFIX) && name !== CACHE).map((name) => caches.delete(name)));
  event.waitUntil(caches.keys().then(dropOthers).then(() => self.clients.claim()));
});

self.addEventListener("message", () => self.skipWaiting());

self.addEventListener("fetch", (event) => {
  const { url, referrer, method } = event.request;
  if (method !== "GET" || url.includes("?twin=") || referrer.includes("?twin=")) return;
  const answer = async () => {
    const client = event.clientId && (await self.clients.get(event.clientId));
    const kept = client?.url?.includes("?twin=") ? undefined : await caches.match(url.replace(/index\.html(?=$|[?#])/, ""), { cacheName: CACHE, ignoreSearch: true });
    return kept ?? fetch(event.request);
  };
  event.respondWith(answer());
});
