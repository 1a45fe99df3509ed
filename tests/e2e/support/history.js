// History files, written and read by the sqlite3 program.
import { readFileSync } from "node:fs";
import { mustRun } from "./brass.js";

export const sql = (path, input) =>
  mustRun("sqlite3", ["-cmd", ".timeout 10000", path], { input }).trim();

export const HISTORY_1 = readFileSync(
  new URL("../../released/spots-1.sql", import.meta.url),
  "utf8",
);
const EMPTY_HISTORY = HISTORY_1.replace(/^INSERT.*\n/gm, "");

/** Spots with ids from 1, oldest first, one every `stepMs` up to now. */
export function pastSpots(count, stepMs, node = "attic") {
  const nowMs = Date.now();
  return Array.from({ length: count }, (_, index) => {
    const on40 = index % 2 === 0;
    const hearing = {
      node,
      receiver: "rx",
      utc: new Date(nowMs - (count - index) * stepMs).toISOString(),
      freq_hz: (on40 ? 7e6 : 14e6) + 10 * index,
      snr_db: index % 40,
      wpm: 25,
    };
    return {
      type: "spot",
      id: index + 1,
      t: index,
      channel: 1,
      call: `K${index}A`,
      kind: index % 3 ? "cq" : "de",
      band: on40 ? "40m" : "20m",
      continent: index % 5 ? "NA" : "OC",
      confidence: 1,
      ...hearing,
      heard_by: [hearing],
    };
  });
}

export function writeHistory(path, spots) {
  const rows = spots.map((spot) => {
    const { id, utc, call, kind, freq_hz, band, continent, snr_db, simulated } = spot;
    const cells = [id, Date.parse(utc), call, kind, freq_hz, band, continent, snr_db];
    cells.push(simulated ? 1 : 0, JSON.stringify(spot));
    return `INSERT INTO spots VALUES ('${cells.join("','")}');`;
  });
  sql(path, `${EMPTY_HISTORY} BEGIN; ${rows.join("\n")} COMMIT;`);
  return path;
}
