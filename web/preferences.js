// Choices that this browser remembers. If it refuses to store them, they last until a reload.

const PREFIX = "brass.";

/**
 * @param {string} name
 * @param {string} fallback
 */
export function recall(name, fallback) {
  try {
    return localStorage.getItem(PREFIX + name) ?? fallback;
  } catch {
    return fallback;
  }
}

/**
 * @param {string} name
 * @param {string} value
 */
export function remember(name, value) {
  try {
    localStorage.setItem(PREFIX + name, value);
  } catch {
    // Storage is full or forbidden; the choice still holds on this page.
  }
}

/**
 * Gives a control the value that it had last time, and keeps its changes.
 * @template {HTMLInputElement | HTMLSelectElement} Control
 * @param {string} name
 * @param {Control} control
 */
export function remembered(name, control) {
  if (control instanceof HTMLInputElement && control.type === "checkbox") {
    control.checked = recall(name, String(control.checked)) === "true";
    control.addEventListener("change", () => remember(name, String(control.checked)));
  } else {
    const fallback = control.value;
    control.value = recall(name, fallback);
    if (control instanceof HTMLSelectElement && !control.value) control.value = fallback;
    control.addEventListener("change", () => remember(name, control.value));
  }
  return control;
}
