// Builds the parts of the page, and joins them to the server.
import { setUpHeader } from "./header.js";
import { Key } from "./keying/key.js";
import { setUpRobot } from "./keying/robot.js";
import { setUpSend } from "./keying/send.js";
import { Link } from "./link.js";
import { setUpPractice } from "./practice/practice.js";
import { Receivers } from "./receivers.js";
import { setUpShortcuts } from "./shortcuts.js";
import { setUpActivity } from "./spots/activity.js";
import { setUpSpotList } from "./spots/list.js";
import { WatchList } from "./spots/watch.js";
import { setUpDetail } from "./stations/detail.js";
import { setUpStationList } from "./stations/list.js";
import { setUpListening } from "./stations/listening.js";
import { Selection } from "./stations/selection.js";
import { Stations } from "./stations/stations.js";
import { Tabs } from "./tabs.js";
import { setUpTheme } from "./theme.js";
import { setUpToneControls } from "./tone.js";
import { setUpLabels } from "./waterfall/labels.js";
import { setUpWaterfall } from "./waterfall/waterfall.js";

/** @typedef {typeof parts} Parts what the panels share */

setUpTheme();
setUpToneControls();
const link = new Link();
const tabs = new Tabs();
const receivers = new Receivers(link);
const stations = new Stations(link, receivers);
const selection = new Selection(link, receivers, stations);
const watchList = new WatchList(link, selection);
const key = new Key(link);
const parts = { link, tabs, receivers, stations, selection, watchList };

setUpHeader(link, receivers);
setUpWaterfall(parts);
setUpLabels(parts);
setUpStationList(parts);
setUpDetail(parts);
setUpListening(parts);
setUpSpotList(parts);
setUpActivity(parts);
setUpSend(parts, key);
setUpRobot(parts, key);
setUpPractice(parts);
setUpShortcuts(key);
link.start();
