// The messages of docs/protocol.md, for the type checker.

export interface Receiver {
  name: string;
  state: "running" | "waiting" | "ended" | "failed" | "offline";
  simulated: boolean;
  audio: boolean;
  rate_hz: number;
  center_hz?: number;
}

export interface ChannelEvent {
  node: string;
  receiver: string;
  relative?: boolean;
  t: number;
  utc: string;
  channel: number;
  freq_hz: number;
}

interface Reading extends ChannelEvent {
  wpm: number;
  snr_db: number;
  confidence: number;
}

export interface Letters extends Reading {
  type: "text" | "draft";
  text: string;
}

export interface Spot extends Reading {
  type: "spot";
  id: number;
  call: string;
  kind: "cq" | "beacon" | "de";
  country?: string;
  watched?: boolean;
}

export type Message =
  | { type: "hello"; started: string; receivers: Receiver[]; spots: Spot[] }
  | { type: "status"; receivers: Receiver[] }
  | ({ type: "closed" } & ChannelEvent)
  | Letters
  | Spot;
