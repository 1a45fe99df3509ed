// The pitch and volume of all Morse that the page plays. Several panels have controls for them.
import { create } from "./dom.js";
import { recall, remember } from "./preferences.js";

const SLIDERS = /** @type {const} */ ([
  { name: "pitchHz", label: "Pitch", min: "300", max: "1000", step: "10", initial: "600" },
  { name: "volume", label: "Volume", min: "0", max: "1", step: "0.05", initial: "0.6" },
]);

export const tone = {
  pitchHz: 0,
  volume: 0,
  get gain() {
    return this.volume ** 2;
  },
};

export function setUpToneControls() {
  const places = [...document.querySelectorAll(".tone")];
  for (const { name, label, initial, ...limits } of SLIDERS) {
    const controls = places.map((place) => {
      const slider = create("input", { type: "range", className: name, ...limits });
      const reading = create("span");
      place.append(create("label", {}, label, slider, reading));
      slider.addEventListener("input", () => adopt(slider.value));
      slider.addEventListener("change", () => remember(name, slider.value));
      return { slider, reading };
    });
    const adopt = (/** @type {string} */ value) => {
      for (const { slider, reading } of controls) {
        slider.value = value;
        tone[name] = slider.valueAsNumber;
        reading.textContent = name === "pitchHz" ? `${slider.value} Hz` : "";
      }
    };
    adopt(recall(name, initial));
  }
}
