// Talking to Lictor. The link's secret stays in the address's fragment, and is sent as a header.

const headers = { authorization: `Bearer ${location.hash.slice(1)}`, "content-type": "application/json" };
const API = document.body.dataset.api ?? "api";
const LONGEST_PAUSE_MS = 5000;
/** The server sends something every 15 seconds. */
const SILENCE_MS = 40_000;

/** An answer that trying again would not change. */
export class Refusal extends Error {
  /** @param {number} status @param {string} words */
  constructor(status, words) {
    super(words);
    this.status = status;
  }
}

/** @param {number} tries */
const pause = (tries) => new Promise((done) => setTimeout(done, Math.min(200 * 2 ** tries, LONGEST_PAUSE_MS)));

/** @param {boolean} isOffline */
const showOffline = (isOffline) => document.getElementById("offline")?.toggleAttribute("hidden", !isOffline);

/**
 * Tries until the server answers. That is safe, since it acts on a numbered request only once.
 * @param {string} path
 * @param {unknown} [body]
 * @returns {Promise<any>}
 */
export async function ask(path, body) {
  const request = body === undefined ? { headers } : { headers, method: "POST", body: JSON.stringify(body) };
  for (let tries = 0; ; tries++) {
    try {
      const response = await fetch(`${API}/${path}`, { ...request, signal: AbortSignal.timeout(SILENCE_MS) });
      if (![408, 429, 502, 503, 504].includes(response.status)) {
        showOffline(false);
        if (response.ok) return await response.json();
        throw new Refusal(response.status, await response.text());
      }
    } catch (error) {
      if (error instanceof Refusal) throw error;
    }
    showOffline(true);
    await pause(tries);
  }
}

/**
 * Reads server-sent events to their end.
 * @param {NonNullable<Response["body"]>} body
 * @param {(data: string[]) => void} heard Called for whatever arrives, even if it has no data.
 */
async function readEvents(body, heard) {
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  let unread = "";
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    const lines = (unread + part.value).split("\n");
    unread = lines.pop() ?? "";
    heard(lines.filter((line) => line.startsWith("data:")).map((line) => line.slice(5).trim()));
  }
}

/**
 * Asks once, for an answer that comes in parts.
 * @param {string} path @param {unknown} body @param {(data: string) => void} heard @param {AbortSignal} signal
 */
export async function askForEvents(path, body, heard, signal) {
  try {
    const response = await fetch(`${API}/${path}`, { headers, method: "POST", body: JSON.stringify(body), signal });
    if (!response.ok || !response.body) throw new Refusal(response.status, await response.text());
    await readEvents(response.body, (data) => data.forEach(heard));
  } catch (error) {
    if (!signal.aborted) throw error instanceof Refusal ? error : new Refusal(0, "The connection was lost.");
  }
}

/**
 * Calls `heard` with the tag of each new view. A hidden page does not listen, since a browser
 * allows only a few connections to one site.
 * @param {(tag: string) => void} heard
 */
export async function listen(heard) {
  for (let tries = 0; ; tries++) {
    while (document.hidden) {
      await new Promise((done) => document.addEventListener("visibilitychange", done, { once: true }));
    }
    const stop = new AbortController();
    const abort = () => stop.abort();
    document.addEventListener("visibilitychange", abort, { signal: stop.signal });
    let silence = setTimeout(abort, SILENCE_MS);
    try {
      const response = await fetch("api/events", { headers, signal: stop.signal });
      if (response.status === 401) return heard("");
      if (!response.ok || !response.body) throw new Error(response.statusText);
      await readEvents(response.body, (tags) => {
        tags.forEach(heard);
        clearTimeout(silence);
        silence = setTimeout(abort, SILENCE_MS);
        showOffline(false);
        tries = 0;
      });
    } catch {
      showOffline(!document.hidden);
    }
    clearTimeout(silence);
    abort();
    await pause(tries);
  }
}
