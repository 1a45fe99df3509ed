// Prints each new spot of a Brass server. After a break it reconnects, and gets those that it missed.
//
//   npm install ws
//   node spots.mjs [ws://127.0.0.1:8073/ws]
import WebSocket from "ws";

const RETRY_MS = 1000;
const SILENCE_MS = 15_000; // Brass sends its status every 5 s

const url = new URL(process.argv[2] ?? "ws://127.0.0.1:8073/ws");
if (url.pathname.endsWith("/")) url.pathname += "ws"; // the page's address will do too

function print({ utc, freq_hz, call, kind, snr_db, wpm, simulated }) {
  const fields = [utc, (freq_hz / 1000).toFixed(1), call, kind, `${snr_db} dB`, `${wpm} WPM`];
  console.log(fields.join("  ") + (simulated ? "  simulated" : ""));
}

function take(message) {
  if (message.type === "hello") {
    console.error(`Connected to ${url}`);
    if (!url.searchParams.has("after")) url.searchParams.set("after", message.last_id);
  } else if (message.type === "spot") {
    print(message);
    url.searchParams.set("after", message.id);
  } else if (message.type === "resumed" && !message.complete) {
    console.error(`Some spots may be missing: ${message.message}`);
  }
}

function connect() {
  const socket = new WebSocket(url);
  const silence = setTimeout(() => socket.terminate(), SILENCE_MS);
  socket.on("message", (data) => {
    silence.refresh();
    take(JSON.parse(data));
  });
  socket.on("error", (error) => console.error(error.message));
  socket.on("close", () => {
    clearTimeout(silence);
    setTimeout(connect, RETRY_MS);
  });
}

connect();
