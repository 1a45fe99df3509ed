// The messages of docs/protocol.md, for the type checker.

import type { KeyingMessages } from "./keying/messages.js";

export interface Receiver {
  node: string;
  name: string;
  state: "running" | "waiting" | "ended" | "failed" | "offline";
  remote: boolean;
  simulated: boolean;
  audio: boolean;
  rate_hz: number;
  center_hz?: number;
  band?: string;
  low_hz: number;
  high_hz: number;
  no_signal: boolean;
  clipping: boolean;
  lost_samples: number;
  shed_channels: number;
  channels: number;
  load: number;
  message?: string;
}

export interface Status {
  version: string;
  node: string;
  call?: string;
  utc: string;
  started: string;
  last_id: number;
  receivers: Receiver[];
  nodes: { name: string; online: boolean }[];
  history: { state: "saving" | "failing" | "off"; message?: string };
  broker?: { connected: boolean; message?: string };
}

export interface Origin {
  node: string;
  receiver: string;
}

export interface ChannelEvent extends Origin {
  channel: number;
  freq_hz: number;
}

export interface Reading extends ChannelEvent {
  wpm: number;
  snr_db: number;
}

export interface Letters extends Reading {
  text: string;
  confidence: number;
}

export interface Transcript extends Reading {
  text: string;
  closed: boolean;
  call?: string;
}

export interface Hearing extends Origin {
  snr_db: number;
}

export interface Spot extends Reading {
  id: number;
  utc: string;
  call: string;
  kind: "cq" | "beacon" | "de";
  band?: string;
  country?: string;
  continent?: string;
  watched?: boolean;
  simulated?: boolean;
  relative?: boolean;
  heard_by?: Hearing[];
}

export interface Channels extends Origin {
  channels: (Omit<Reading, keyof Origin> & { sending: boolean; call?: string })[];
}

export interface WaterfallRows extends Origin {
  low_hz: number;
  high_hz: number;
  columns: number;
  close_up: boolean;
  floor_db: number;
  step_db: number;
  rows: string[];
}

export interface AudioFrame {
  rate_hz: number;
  scale: number;
  i: number[];
  q: number[];
}

export interface Activity {
  since: string;
  until: string;
  step_s: number;
  activity: { utc: string; band?: string; spots: number; calls: number }[];
}

/** By `type`. The link itself adds `lost`. */
export interface Messages extends KeyingMessages {
  hello: Status & { spots: Spot[] };
  status: Status;
  text: Letters;
  draft: Letters;
  closed: ChannelEvent;
  spot: Spot;
  heard: { id: number; heard_by: Hearing[] };
  resumed: { complete: boolean; message?: string };
  transcripts: { channels: Transcript[] };
  transcript: Transcript;
  channels: Channels;
  waterfall: WaterfallRows;
  audio: AudioFrame;
  lost: object;
}
