// What the server tells the page.

/** A time in µs, and from then on a channel's raw and debounced level. */
export type TracePoint = [micros: number, raw: number, debounced: number];

export interface SimulatorState {
  micros: number;
  isRealTime: boolean;
  /** Each port's raw levels. */
  raw: number[];
  /** The latest changes of the channel that was asked for. */
  trace: TracePoint[];
}

export interface PanelState {
  /** The reply to DIAG:SNAP?; none while a board does not answer. */
  snapshot?: string;
  simulator?: SimulatorState;
}

export type InputAction = 'toggle' | 'bounce' | 'trigger';

export interface CaptureLoaded {
  durationMicros: number;
  wires: { name: string; input: number }[];
  notes: string[];
}

export interface Answer {
  reply?: string;
  finished: boolean;
}
