// Plays the selected station.
import { find } from "../dom.js";
import { remembered } from "../preferences.js";
import { speaker } from "../sound.js";
import { complain } from "../toasts.js";
import { tone } from "../tone.js";
import { Voice } from "./voice.js";

/** @import { Parts } from "../main.js" */
/** @import { AudioFrame } from "../messages.js" */

// Sound is held back this long, so that frames which come unevenly still join up.
const CUSHION_S = 0.35;
const MAX_QUEUED_S = 1.5;
const RETUNE_HZ = 8;

/** @param {Parts} parts */
export function setUpListening({ link, receivers, selection }) {
  const toggle = find("#listen", HTMLButtonElement);
  const mode = remembered("sound", find("#sound", HTMLSelectElement));
  /** @type {{ voice: Voice, output: GainNode, nextSample: number } | undefined} */
  let playing;
  let tuned = { key: "", freqHz: NaN };

  function start() {
    const audio = speaker();
    playing = { voice: new Voice(audio.sampleRate), output: new GainNode(audio), nextSample: 0 };
    playing.output.connect(audio.destination);
    follow();
  }

  function stop() {
    playing?.output.disconnect();
    playing = undefined;
    tuned = { key: "", freqHz: NaN };
    link.tell({ type: "unsubscribe", topic: "audio" });
    follow();
  }

  function follow() {
    const { current, key } = receivers;
    const { freqHz } = selection;
    toggle.disabled = !current || current.remote || !selection.exists;
    toggle.ariaPressed = String(Boolean(playing));
    find("#listening").hidden = !playing;
    if (!playing || !link.connected) return;
    if (!current || toggle.disabled) return stop();
    if (key === tuned.key && Math.abs(freqHz - tuned.freqHz) < RETUNE_HZ) return;
    tuned = { key, freqHz };
    const origin = { node: current.node, receiver: current.name };
    link.ask({ type: "subscribe", topic: "audio", ...origin, freq_hz: freqHz }).catch((error) => {
      if (!link.connected) return;
      complain(error);
      stop();
    });
  }

  /** @param {AudioFrame} frame */
  function play(frame) {
    if (!playing) return;
    const audio = speaker();
    const { voice, output } = playing;
    voice.clean = mode.value === "clean";
    voice.pitchHz = tone.pitchHz;
    voice.wpm = selection.station?.wpm ?? voice.wpm;
    output.gain.value = tone.gain;
    const samples = voice.render(frame);
    const queuedS = playing.nextSample / audio.sampleRate - audio.currentTime;
    if (samples.length === 0 || queuedS > MAX_QUEUED_S) return;
    if (queuedS <= 0)
      playing.nextSample = Math.round((audio.currentTime + CUSHION_S) * audio.sampleRate);
    const buffer = audio.createBuffer(1, samples.length, audio.sampleRate);
    buffer.copyToChannel(samples, 0);
    const source = new AudioBufferSourceNode(audio, { buffer });
    source.connect(output);
    source.start(playing.nextSample / audio.sampleRate);
    playing.nextSample += samples.length;
  }

  toggle.onclick = () => (playing ? stop() : start());
  selection.onChange(follow);
  receivers.onChange(follow);
  link.on("channels", follow);
  link.on("lost", () => (tuned = { key: "", freqHz: NaN }));
  link.on("audio", play);
}
