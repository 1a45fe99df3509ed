// The page's link to the server. URLs are relative, so that the page works under any path.

/** @import { Messages } from "./messages.js" */

const FIRST_RETRY_MS = 500;
const LONGEST_RETRY_MS = 8000;
// The server sends its status every 5 s, so a link this quiet is dead even if it never closed.
const SILENCE_MS = 20_000;
const SILENCE_CHECK_MS = 2000;

export class Link {
  connected = false;
  /** @type {WebSocket | undefined} */
  #socket;
  /** @type {Map<string, ((message: any) => void)[]>} */
  #handlers = new Map();
  /** @type {Map<number, { resolve: (answer: any) => void, reject: (error: Error) => void }>} */
  #unanswered = new Map();
  #lastRef = 0;
  /** @type {number | undefined} */
  #lastSpotId;
  #retryMs = FIRST_RETRY_MS;
  #silentMs = 0;

  /**
   * @template {keyof Messages} Type
   * @param {Type} type
   * @param {(message: Messages[Type]) => void} handler
   */
  on(type, handler) {
    this.#handlers.set(type, [...(this.#handlers.get(type) ?? []), handler]);
  }

  /** Connects, and connects again whenever the link is lost. */
  start() {
    this.#connect();
    setInterval(() => {
      this.#silentMs += SILENCE_CHECK_MS;
      if (this.#socket && this.#silentMs > SILENCE_MS) this.#lose();
    }, SILENCE_CHECK_MS);
  }

  /**
   * Without a link the request is dropped: nothing is ever sent late.
   * @param {object} request
   */
  tell(request) {
    if (this.connected) this.#socket?.send(JSON.stringify(request));
  }

  /**
   * Rejects with the server's reason, or when the link is lost.
   * @param {object} request
   * @returns {Promise<any>}
   */
  ask(request) {
    return new Promise((resolve, reject) => {
      if (!this.connected) throw new Error("there is no connection to the server");
      this.#unanswered.set(++this.#lastRef, { resolve, reject });
      this.tell({ ...request, ref: this.#lastRef });
    });
  }

  #connect() {
    const url = new URL("ws?topics=spots,text,channels", location.href);
    url.protocol = url.protocol.replace("http", "ws");
    if (this.#lastSpotId !== undefined) url.search += `&after=${this.#lastSpotId}`;
    this.#silentMs = 0;
    this.#socket = new WebSocket(url);
    this.#socket.onmessage = ({ data }) => this.#receive(JSON.parse(data));
    this.#socket.onclose = () => this.#lose();
  }

  /** @param {any} message */
  #receive(message) {
    this.#silentMs = 0;
    if (message.type === "hello") {
      this.connected = true;
      this.#retryMs = FIRST_RETRY_MS;
      this.#lastSpotId ??= message.last_id;
    } else if (message.type === "spot") {
      this.#lastSpotId = message.id;
    }
    const asker = this.#unanswered.get(message.ref);
    this.#unanswered.delete(message.ref);
    if (!asker) this.#dispatch(message.type, message);
    else if (message.type === "error") asker.reject(new Error(message.message));
    else asker.resolve(message);
  }

  #lose() {
    if (!this.#socket) return;
    this.#socket.onmessage = this.#socket.onclose = null;
    this.#socket.close();
    this.#socket = undefined;
    this.connected = false;
    this.#unanswered.forEach(({ reject }) => reject(new Error("the connection was lost")));
    this.#unanswered.clear();
    this.#dispatch("lost", {});
    setTimeout(() => this.#connect(), this.#retryMs);
    this.#retryMs = Math.min(2 * this.#retryMs, LONGEST_RETRY_MS);
  }

  /**
   * @param {string} type
   * @param {object} message
   */
  #dispatch(type, message) {
    for (const handler of this.#handlers.get(type) ?? []) handler(message);
  }
}

/**
 * Rejects with the server's reason.
 * @param {string} path
 * @param {URLSearchParams} query
 */
export async function getJson(path, query) {
  const response = await fetch(`${path}?${query}`).catch(() => {
    throw new Error("the server is out of reach");
  });
  const body = await response.json().catch(() => ({ error: `error ${response.status}` }));
  if (body.error) throw new Error(body.error);
  return body;
}
