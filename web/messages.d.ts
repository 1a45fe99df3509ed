// The messages of docs/protocol.md, for the type checker.

export interface Source {
  name: string;
  state: "running" | "ended" | "failed";
  simulated: boolean;
  audio: boolean;
  rate_hz: number;
  center_hz?: number;
}

interface ChannelEvent {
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
  | { type: "hello" | "status"; source: Source }
  | ({ type: "closed" } & ChannelEvent)
  | Letters
  | Spot;
