// The page's link to the server. URLs are relative, so that the page works under any path.

/** @import { Message, Spot } from "./messages.js" */

const FIRST_RETRY_MS = 500;
const LONGEST_RETRY_MS = 8000;

/**
 * Connects, and connects again whenever the link is lost.
 * @param {object} handlers
 * @param {(message: Message) => void} handlers.onMessage
 * @param {(spots: Spot[]) => void} handlers.onHistory after each hello; it may repeat live spots
 * @param {() => void} handlers.onLost
 * @param {number} retryMs
 */
export function stayConnected(handlers, retryMs = FIRST_RETRY_MS) {
  const url = new URL("ws", location.href);
  url.protocol = url.protocol.replace("http", "ws");
  const socket = new WebSocket(url);

  async function fetchHistory() {
    const { spots } = await (await fetch("api/spots")).json();
    if (socket.readyState !== WebSocket.OPEN) return;
    handlers.onHistory(spots);
    retryMs = FIRST_RETRY_MS;
  }

  socket.addEventListener("message", ({ data }) => {
    /** @type {Message} */
    const message = JSON.parse(data);
    handlers.onMessage(message);
    // Asking only now leaves no gap between the history and the live spots.
    if (message.type === "hello") fetchHistory().catch(() => socket.close());
  });
  socket.addEventListener("close", () => {
    handlers.onLost();
    setTimeout(() => stayConnected(handlers, Math.min(2 * retryMs, LONGEST_RETRY_MS)), retryMs);
  });
}
