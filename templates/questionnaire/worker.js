// Lets a questionnaire be reloaded with no network: always the server's reply if there is one, else the last.

const CACHE = "questionnaire";

self.addEventListener("install", () => self.skipWaiting());
self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));

self.addEventListener("fetch", (event) => {
  const { request } = event;
  const wanted = request.mode === "navigate" || new URL(request.url).pathname.startsWith("{% get_static_prefix %}");
  if (request.method === "GET" && wanted) event.respondWith(freshOrKept(request));
});

async function freshOrKept(request) {
  const cache = await caches.open(CACHE);
  const reply = await fetch(request).catch(() => Response.error());
  if (reply.type === "error" || reply.status >= 500) return (await cache.match(request, { ignoreVary: true })) ?? reply;
  if (reply.status === 404) await cache.delete(request, { ignoreVary: true });
  if (reply.ok) await cache.put(request, reply.clone()).catch(() => {});
  return reply;
}
