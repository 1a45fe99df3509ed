// Starts the system's Chromium, or the one that $CHROMIUM names.
import { chromium } from "playwright-core";
import { mustRun } from "../../e2e/support/brass.js";

export function launchChromium() {
  const executablePath = process.env.CHROMIUM ?? mustRun("which", ["chromium"]).trim();
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}
