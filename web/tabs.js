// The panels beside the stations. On a narrow screen the stations are one of them.
import { find } from "./dom.js";
import { view } from "./view.js";

const NARROW = matchMedia("(max-width: 899px)");
const STEPS = new Map([
  ["ArrowLeft", -1],
  ["ArrowRight", 1],
]);

export class Tabs {
  current = "";
  #bar = find("#tabs");
  #tabs = [...this.#bar.querySelectorAll("button")];
  /** @type {(() => void)[]} */
  #listeners = [];

  constructor() {
    for (const tab of this.#tabs) tab.onclick = () => view.set({ tab: panelName(tab) });
    this.#bar.addEventListener("keydown", ({ key }) => this.#step(STEPS.get(key) ?? 0));
    NARROW.addEventListener("change", () => this.#show());
    view.watch(["tab"], () => this.#show());
    this.#show();
  }

  /** @param {() => void} listener */
  onChange(listener) {
    this.#listeners.push(listener);
  }

  /**
   * @param {string} name
   * @param {boolean} offered
   */
  offer(name, offered) {
    const tab = find(`#${name}-tab`);
    if (tab.hidden !== offered) return;
    tab.hidden = !offered;
    this.#show();
  }

  #offered() {
    return this.#tabs.filter((tab) => !tab.hidden);
  }

  /** @param {number} step */
  #step(step) {
    if (!step) return;
    const tabs = this.#offered();
    const index = tabs.findIndex((tab) => panelName(tab) === this.current);
    const next = tabs[(index + step + tabs.length) % tabs.length];
    next.click();
    next.focus();
  }

  #show() {
    find("#stations-tab").hidden = !NARROW.matches;
    const names = this.#offered().map(panelName);
    this.current = names.includes(view.get("tab")) ? view.get("tab") : names[0];
    document.body.dataset.tab = this.current;
    for (const tab of this.#tabs) {
      const name = panelName(tab);
      const chosen = name === this.current;
      tab.ariaSelected = String(chosen);
      tab.tabIndex = chosen ? 0 : -1;
      find(`#${name}`).hidden = !chosen && (NARROW.matches || name !== "stations");
    }
    this.#listeners.forEach((listener) => listener());
  }
}

/** @param {HTMLElement} tab */
function panelName(tab) {
  return tab.getAttribute("aria-controls") ?? "";
}
