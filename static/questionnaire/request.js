// A call to the API that gives up in time. It throws if there is no reply.

export async function request(method, address, data, seconds = 20) {
  const deadline = new AbortController(); // Safari 15 has no AbortSignal.timeout
  const timer = setTimeout(() => deadline.abort(), 1000 * seconds);
  const headers = { "Content-Type": "application/json", "Accept-Language": document.documentElement.lang };
  try {
    const reply = await fetch(address, { method, headers, body: JSON.stringify(data), signal: deadline.signal });
    return { status: reply.status, body: reply.status === 204 ? null : await reply.json() };
  } finally {
    clearTimeout(timer);
  }
}
