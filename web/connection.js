// The page's link to the server. URLs are relative, so that the page works under any path.

/** @import { Message } from "./messages.js" */

const FIRST_RETRY_MS = 500;
const LONGEST_RETRY_MS = 8000;

/**
 * Connects, and connects again whenever the link is lost.
 * @param {object} handlers
 * @param {(message: Message) => void} handlers.onMessage
 * @param {() => void} handlers.onLost
 * @param {number} retryMs
 */
export function stayConnected(handlers, retryMs = FIRST_RETRY_MS) {
  const url = new URL("ws?topics=spots,text", location.href);
  url.protocol = url.protocol.replace("http", "ws");
  const socket = new WebSocket(url);

  socket.addEventListener("message", ({ data }) => {
    /** @type {Message} */
    const message = JSON.parse(data);
    handlers.onMessage(message);
    retryMs = FIRST_RETRY_MS;
  });
  socket.addEventListener("close", () => {
    handlers.onLost();
    setTimeout(() => stayConnected(handlers, Math.min(2 * retryMs, LONGEST_RETRY_MS)), retryMs);
  });
}
