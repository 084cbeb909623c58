// What the server sends. The Rust types of the same names are in src/web.

export type Point = [number, number];
export type Action = { look: unknown } | { play: unknown };

export interface Piece { art: unknown; at: Point; unit?: string; kind?: "shaft" | "arrowhead" | "threat" }
export interface Label { hex: string; text: string }
export interface Button { label: string; style: "plain" | "main" | "final" | "pressed"; action: Action }
export interface Tap { hex: string; name: string; action: Action }
export interface Selection { units: string[]; facing: string | null; is_adding: boolean }

export interface Screen {
  title: string;
  notes: string[];
  deadline: number | null;
  buttons: Button[];
  menus: { label: string; items: Button[] }[];
  facings: Button[];
  marks: Piece[];
  labels: Label[];
  taps: Tap[];
  selection: Selection;
  focus: string[];
}

export interface Army { name: string; player: string; standing: string; left: number; total: number }
export interface Unit { id: string; hex: string; name: string; is_general: boolean }
export interface Picture { title: string; round: string; armies: Army[]; pieces: Piece[]; units: Unit[] }

export type Step =
  | { step: "move"; unit: string; path: string[] }
  | { step: "shot"; from: string; to: string }
  | { step: "blow"; unit: string; target: string }
  | { step: "fall"; unit: string };

export interface State {
  tag: string;
  length: number;
  last_moved: number | null;
  is_challenge: boolean;
  has_lobby: boolean;
  report: string | null;
  picture: Picture;
  ready: string[];
  orders: Piece[];
  arrivals: Label[];
  news: string[];
  steps: Step[];
  screen: Screen;
}

export interface Reply { notice: string | null; offers: Button[]; state: State }
export interface Past { index: number; count: number; length: number; picture: Picture; account: string[] }
export interface Cell { hex: string; at: Point; ground: string }
export interface Ground { svg: string; extent: [number, number, number, number]; hex_size: Point; rows: Cell[][] }

export interface Lobby {
  saved: { id: number; title: string; status: string; is_over: boolean }[];
  scenarios: { id: string; title: string; rules: string; summary: string; armies: string[] }[];
  strengths: [string, string][];
}
