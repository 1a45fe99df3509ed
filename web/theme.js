// Light or dark: the system's choice, until the user makes one.
import { find } from "./dom.js";
import { recall, remember } from "./preferences.js";

export function setUpTheme() {
  const root = document.documentElement;
  const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
  root.dataset.theme = recall("theme", "");
  find("#theme").addEventListener("click", () => {
    const system = systemIsDark.matches ? "dark" : "light";
    const next = (root.dataset.theme || system) === "dark" ? "light" : "dark";
    root.dataset.theme = next === system ? "" : next;
    remember("theme", root.dataset.theme);
  });
}
