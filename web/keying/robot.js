// The Robot panel: starting it, staying present for it, and what it sends and hears.
import { create, find, setText } from "../dom.js";
import { formatTime, sentence } from "../format.js";
import { chime } from "../sound.js";
import { complain, toast } from "../toasts.js";

/** @import { Parts } from "../main.js" */
/** @import { Key } from "./key.js" */
/** @import { Contact, RobotState } from "./messages.js" */

const MAX_LOG_LINES = 200;
const MAX_LINE_LETTERS = 1000;
const COUNTDOWN_MS = 500;
const REMIND_S = 15;
const DOING = {
  off: "",
  idle: "Idle",
  checking: "Asking if the frequency is in use",
  calling: "Calling CQ",
  exchanging: "In contact",
  signing: "Signing off",
};

/**
 * @param {Parts} parts
 * @param {Key} key
 */
export function setUpRobot({ link, tabs, receivers }, key) {
  const frequency = find("#robot-khz", HTMLInputElement);
  const log = find("#robot-log");
  /** @type {RobotState} */
  let robot = { state: "off" };
  let deadlineMs = NaN;
  let startedHere = false;
  let reminded = false;
  let countdown = 0;
  const isRunning = () => robot.state !== "off" && robot.state !== "idle";
  const isMine = () => isRunning() && startedHere;
  /** @param {object} request */
  const ask = (request) => link.ask(request).catch(complain);

  function draw() {
    const canTry = receivers.status?.receivers.some((each) => each.simulated && !each.remote);
    const hasKeyer = key.state.state !== "off";
    tabs.offer("robot", robot.state !== "off");
    find("#robot-start").hidden = frequency.hidden = isRunning() || !hasKeyer;
    find("#robot-start", HTMLButtonElement).disabled = !key.held;
    find("#robot-start").title = key.held ? "" : "Take the key first, under Send";
    find("#robot-try").hidden = isRunning() || !canTry;
    find("#robot-stop").hidden = !isMine();
    find("#robot-confirm").hidden = !isMine() || Number.isNaN(deadlineMs);
    const doing = [DOING[robot.state], robot.call, isRunning() && robot.simulated && "simulated"];
    setText(find("#robot-state"), doing.filter(Boolean).join(" · "));
    setText(find("#robot-message"), robot.message ? sentence(robot.message) : "");
  }

  /** @param {object} options */
  async function start(options) {
    await link.ask({ type: "robot_start", ...options });
    startedHere = true;
    draw();
  }

  function countDown() {
    const leftS = Math.max(Math.ceil((deadlineMs - performance.now()) / 1000), 0);
    setText(find("#robot-confirm span"), `${leftS} s`);
    if (leftS <= REMIND_S && !reminded && isMine()) {
      const onClick = () => ask({ type: "robot_confirm" });
      toast("The robot is about to stop. Click here if you are present.", {
        tone: "alert",
        onClick,
      });
      chime();
    }
    reminded = leftS <= REMIND_S;
  }

  /** @param {RobotState} state */
  function adopt(state) {
    robot = state;
    startedHere &&= isRunning();
    deadlineMs = performance.now() + 1000 * (state.confirm_within_s ?? NaN);
    clearInterval(countdown);
    if (!Number.isNaN(deadlineMs)) {
      countdown = setInterval(countDown, COUNTDOWN_MS);
      countDown();
    }
    draw();
  }

  /**
   * @param {string} className
   * @param {string} text
   */
  function note(className, text) {
    const last = log.lastElementChild;
    const joins = className === "received" && last?.className === className;
    if (joins) setText(last, `${last.textContent} ${text.trim()}`.slice(-MAX_LINE_LETTERS));
    else log.append(create("p", { className }, text.trim()));
    if (log.children.length > MAX_LOG_LINES) log.firstElementChild?.remove();
    log.scrollTop = log.scrollHeight;
  }

  link.on("hello", () => link.tell({ type: "robot_watch" }));
  link.on("robot_state", adopt);
  link.on("lost", () => adopt({ state: robot.state === "off" ? "off" : "idle" }));
  link.on("robot_text", ({ direction, text }) => note(direction, text));
  link.on("robot_contact", (contact) => note("contact", describe(contact)));
  key.onChange(draw);
  const stop = () => isMine() && ask({ type: "robot_stop" });
  find("#robot-start").onclick = () => {
    const freqHz = 1000 * frequency.valueAsNumber || undefined;
    start({ receiver: receivers.current?.name, freq_hz: freqHz }).catch(complain);
  };
  find("#robot-try").onclick = () => start({ simulated: true }).catch(complain);
  find("#robot-confirm").onclick = () => ask({ type: "robot_confirm" });
  find("#robot-stop").onclick = stop;
  addEventListener("keydown", (event) => event.key === "Escape" && stop());
}

/** @param {Contact} contact */
function describe({ utc, call, rst_sent: sent, rst_received: received, name, qth, simulated }) {
  const facts = [call, `sent ${sent}`, received && `received ${received}`, name, qth];
  const what = simulated ? "Simulated contact" : "Logged";
  return `${what} at ${formatTime(utc)} UTC: ${facts.filter(Boolean).join(", ")}`;
}
