// The page's one way to the loudspeaker.

// Ample for a Morse note, and cheap to compute samples for.
const RATE_HZ = 16_000;
const CHIME = { pitchesHz: [880, 1175], noteS: 0.14, level: 0.15 };

/** @type {AudioContext | undefined} */
let context;

/** Browsers keep it silent until the user has clicked or typed on the page. */
export function speaker() {
  context ??= new AudioContext({ sampleRate: RATE_HZ, latencyHint: "interactive" });
  if (context.state === "suspended") void context.resume();
  return context;
}

export function chime() {
  // Chimes that wait for the first click would all sound at once.
  if (navigator.userActivation?.hasBeenActive === false) return;
  const audio = speaker();
  CHIME.pitchesHz.forEach((frequency, index) => {
    const startS = audio.currentTime + index * CHIME.noteS;
    const oscillator = new OscillatorNode(audio, { frequency });
    const envelope = new GainNode(audio, { gain: 0 });
    envelope.gain.setTargetAtTime(CHIME.level, startS, 0.004);
    envelope.gain.setTargetAtTime(0, startS + CHIME.noteS / 2, CHIME.noteS / 3);
    oscillator.connect(envelope).connect(audio.destination);
    oscillator.start(startS);
    oscillator.stop(startS + 3 * CHIME.noteS);
  });
}
