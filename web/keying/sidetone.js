// A keyed note, made here so that it does not wait for the network.
import { speaker } from "../sound.js";
import { tone } from "../tone.js";

// The time constant of each edge: shorter would click.
const EDGE_S = 0.0015;
const LOUDEST = 0.6;

export class Sidetone {
  /** @type {{ oscillator: OscillatorNode, envelope: GainNode } | undefined} */
  #nodes;

  /**
   * @param {boolean} down
   * @param {number} delayS
   */
  key(down, delayS = 0) {
    const audio = speaker();
    if (!this.#nodes) {
      const [oscillator, envelope] = [new OscillatorNode(audio), new GainNode(audio, { gain: 0 })];
      oscillator.connect(envelope).connect(audio.destination);
      oscillator.start();
      this.#nodes = { oscillator, envelope };
    }
    const level = LOUDEST * tone.gain;
    this.#nodes.oscillator.frequency.value = tone.pitchHz;
    this.#nodes.envelope.gain.setTargetAtTime(down ? level : 0, audio.currentTime + delayS, EDGE_S);
  }

  /** Also cancels what was to come. */
  silence() {
    if (!this.#nodes) return;
    const { oscillator, envelope } = this.#nodes;
    const nowS = oscillator.context.currentTime;
    envelope.gain.cancelScheduledValues(nowS);
    envelope.gain.setTargetAtTime(0, nowS, EDGE_S);
    oscillator.stop(nowS + 10 * EDGE_S);
    this.#nodes = undefined;
  }
}
