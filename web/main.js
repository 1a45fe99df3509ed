// Routes the server's messages to the parts of the page.
import { stayConnected } from "./connection.js";
import { find } from "./dom.js";
import { SpotTable } from "./spots.js";
import { StationTable } from "./stations.js";
import { showSource, showState } from "./status.js";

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
      // The server may have restarted, and then channel numbers and spot ids mean something else.
      stations = new StationTable(find(document, "#stations"), message.source);
      spots = new SpotTable(find(document, "#spots"), message.source);
      showSource(message.source);
      break;
    case "status":
      showSource(message.source);
      break;
    case "text":
    case "draft":
      stations?.addLetters(message);
      break;
    case "spot":
      addSpot(message);
      break;
    case "closed":
      stations?.close(message.channel, message.t);
      break;
  }
}

stayConnected({
  onMessage,
  onHistory: (history) => history.forEach(addSpot),
  onLost: () => showState("lost"),
});
setInterval(() => stations?.expire(inputTimeS), EXPIRY_INTERVAL_MS);
