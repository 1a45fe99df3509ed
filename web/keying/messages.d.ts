// The messages of docs/keying-protocol.md, for the type checker.

export interface KeyState {
  state: "off" | "ready" | "failed";
  refusal?: string;
  holder?: string;
  yours?: boolean;
  transmitting?: boolean;
  inhibit?: string;
  wpm?: number;
  weight?: number;
  farnsworth_wpm?: number;
}

export interface KeyProgress {
  sent: number;
  fixed: number;
  length: number;
  unsent: string;
}

export interface RigState {
  connected: boolean;
  freq_hz?: number;
  transmit_hz?: number;
  in_range?: boolean;
  message?: string;
}

export interface Fist {
  wpm: number;
  dah_dits?: number;
  element_gap_dits?: number;
  letter_gap_dits?: number;
  word_gap_dits?: number;
}

export interface RobotState {
  state: "off" | "idle" | "checking" | "calling" | "exchanging" | "signing";
  simulated?: boolean;
  call?: string;
  confirm_within_s?: number;
  message?: string;
}

export interface Contact {
  utc: string;
  call: string;
  rst_sent: string;
  rst_received?: string;
  name?: string;
  qth?: string;
  simulated?: boolean;
}

export interface KeyingMessages {
  key_state: KeyState;
  key_progress: KeyProgress;
  key_stopped: { reason: string; message: string };
  rig_state: RigState;
  practice_text: { text: string; draft: string };
  practice_fist: Fist;
  robot_state: RobotState;
  robot_text: { direction: "sent" | "received"; text: string };
  robot_contact: Contact;
}
