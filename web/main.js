// Routes the server's messages to the parts of the page.
import { stayConnected } from "./connection.js";
import { find } from "./dom.js";
import { SpotTable } from "./spots.js";
import { StationTable } from "./stations.js";
import { showReceivers, showState } from "./status.js";

/** @import { Message, Spot } from "./messages.js" */

const EXPIRY_INTERVAL_MS = 5000;

/** @type {StationTable | undefined} */
let stations;
/** @type {SpotTable | undefined} */
let spots;
let inputTimeS = 0;

/** @param {Spot} spot */
function addSpot(spot) {
  spots?.add(spot);
  stations?.addSpot(spot);
}

/** @param {Message} message */
function onMessage(message) {
  if ("t" in message) inputTimeS = message.t;
  switch (message.type) {
    case "hello":
      // The server may have restarted, and then channel numbers mean something else.
      stations = new StationTable(find(document, "#stations"));
      spots = new SpotTable(find(document, "#spots"));
      message.spots.forEach((spot) => spots?.add(spot));
      message.spots.filter((spot) => spot.utc >= message.started).forEach(addSpot);
      showReceivers(message.receivers);
      break;
    case "status":
      showReceivers(message.receivers);
      break;
    case "text":
    case "draft":
      stations?.addLetters(message);
      break;
    case "spot":
      addSpot(message);
      break;
    case "closed":
      stations?.close(message);
      break;
  }
}

stayConnected({
  onMessage,
  onLost: () => showState("lost"),
});
setInterval(() => stations?.expire(inputTimeS), EXPIRY_INTERVAL_MS);
