// What the server sends to the editor. The Rust types are in src/web/editor and src/scenario/editor.

import type { Ground, Label, Piece, Unit as Counter } from "./types.js";

export type Side = "first" | "second";
export interface List { key: string; army?: Side; group?: number }
export interface Part extends List { index: number }

export type Control =
  | { control: "text" | "paragraphs" | "figure" | "figures" | "hexes" | "stands" | "toml" }
  | { control: "flag"; options: boolean }
  | { control: "one_of"; options: [string, string][] }
  | { control: "any_of"; options: string[] };
export type Field = Control & { key: string; label: string; value: string; hexes: string[] };
export interface Form { part: Part; title: string; fields: Field[] }
export interface Unit extends Counter { army: Side; group: number; part: Part | null }
export interface Problem { line: number | null; cause: string; suggestion: string; part: Part | null; hexes: string[] }

export interface Shown {
  text: string;
  added: Part | null;
  warnings: string[];
  title: string;
  units: Unit[];
  labels: Label[];
  forms: Form[];
  problems: Problem[];
  lists: [List, string][];
  armies: [string, string][];
  example_list: string;
  pieces: Piece[];
  ground_tag: string;
  ground: Ground | null;
}

export interface Swatch { brush: { terrain: string } | { height: number }; name: string; svg: string }

export interface Setup {
  text: string | null;
  earlier: [number, string][];
  rules: [string, string][];
  built_in: [string, string, string][];
  kept: [string, string][];
  brushes: Swatch[];
  strengths: [string, string][];
  is_hosted: boolean;
  can_keep: boolean;
  file: [string, string | null] | null;
}

export interface Balance { battles: number; wins: [number, number]; draws: number; rounds: number; progress: number }

// The page's own.

/** What a finger does on the map. */
export interface Brush {
  /** A `line` is kept one hex wide, and a `block` lies between two corners. */
  shape: "area" | "line" | "block";
  /** Units can still be tapped and dragged. */
  leavesUnits?: boolean;
  apply: (hexes: string[]) => Promise<void>;
}

export interface Panel { nodes: (Node | false | undefined)[]; brush?: Brush; picked?: string[] }

/** What the author is doing. None of it is part of the battle. */
export interface View {
  tab: "Ground" | "Armies" | "Battle" | "Play";
  army: Side;
  selected: string[];
  /** A brush's name, or a line of troops. */
  tool?: string | number;
  /** A page over the tab. */
  open?: Part | "text" | "list";
  /** The key of the open form that taps on the map fill in. */
  picking?: string;
}
