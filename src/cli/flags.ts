// The flags of each command, as its declaration hands them to its work.
import type { OutputFlags, SettingFlags } from './options.js';
import type { RowFlags, SolverFlags } from './solver-options.js';

export interface AnalyzeFlags extends SettingFlags, OutputFlags {
  readonly parameter?: string;
  readonly timeout?: number;
  readonly plot?: string;
  readonly until?: string;
}

export interface BifurcateFlags extends SettingFlags, OutputFlags<'text' | 'latex' | 'json' | 'csv'> {
  readonly vary: string;
  readonly cycles: boolean;
  readonly timeout?: number;
  readonly plot?: string;
}

export interface CheckFlags extends OutputFlags {
  readonly jacobian?: string;
  readonly only?: readonly string[];
  readonly strict?: boolean;
  readonly z3: boolean;
  readonly timeout?: number;
}

export interface JacobianFlags extends OutputFlags {
  readonly crossCheck?: boolean;
}

export interface ReportFlags extends SettingFlags {
  readonly parameter?: string;
  readonly out?: string;
  readonly until?: string;
  readonly vary?: string[];
  readonly claims: boolean;
  readonly timeout?: number;
}

export interface RouthFlags extends OutputFlags {
  readonly variable?: string;
  readonly set?: ReadonlyMap<string, string>;
}

export type SimulateFlags = SettingFlags & SolverFlags & RowFlags & OutputFlags<'csv' | 'json'> & { readonly plot?: string };

export interface SweepFlags extends SettingFlags, SolverFlags, OutputFlags<'csv' | 'json' | 'text' | 'latex'> {
  readonly vary: string[];
  readonly simulate?: boolean;
  readonly tail?: number;
  readonly threads?: number;
  readonly shard?: string;
  readonly plot?: string;
}
