export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

/** It must answer at once. What it throws reaches the rule as `E_TOOL`. */
export type Tool = (args: any) => unknown;

export interface Budget {
  timeMs?: number;
  maxIterations?: number;
  maxToolCalls?: number;
  maxMemoryBytes?: number;
}

export interface Options {
  /** The module. By default it is read from beside the loader. */
  bytes?: ArrayBuffer | ArrayBufferView;
  tools?: Tools;
  /** Limits each run. */
  budget?: Budget;
  /** Hears `log.write`. By default it is `console.warn`. */
  log?: (entry: { message: Json; data?: Json }) => void;
}

export interface Rule {
  /** An input that is left out is `null`. Throws a `RuleError`. */
  run(inputs?: Inputs): Json;
}

export interface Span {
  file: string;
  startLine: number;
  startCol: number;
  endLine: number;
  endCol: number;
}

export interface Evidence {
  kind: "assert" | "check";
  ok: boolean;
  msg: string;
  span: Span;
  details?: { [key: string]: Json };
}

export class RuleError extends Error {
  private constructor();
  /** Such as `"E_TYPE"`. */
  code: string;
  span?: Span;
  details?: { [key: string]: Json };
  hint?: string;
  /** For `E_CHECK`, the result and all the evidence. */
  value?: Json;
  evidence?: Evidence[];
}

export function load(options?: Options): Promise<Rule>;
