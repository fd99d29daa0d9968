/**
 * How `mcbain bundle` learns what a program is made of, and what a bundle hands to it. The other
 * commands use it to load a program without running it. It is a global, since the program may import
 * another copy of this package than the command does.
 */
import type { Validators } from '../compile/precompiled.js';

export interface BundleHooks {
  /** Replaces `runCli`, so that the program is loaded and not run. */
  readonly runCli?: (source: unknown) => Promise<number>;
  /** Hears of each folder whose modules are found at run time. */
  readonly onFolder?: (by: 'discoverTopics' | 'moduleNames', folder: string, given: string) => void;
  readonly validators?: Validators;
}

export const BUNDLE_HOOKS_KEY = 'mcbain.bundle';

export function bundleHooks(): BundleHooks | undefined {
  return Reflect.get(globalThis, Symbol.for(BUNDLE_HOOKS_KEY));
}

export function setBundleHooks(hooks: BundleHooks | undefined): void {
  Reflect.set(globalThis, Symbol.for(BUNDLE_HOOKS_KEY), hooks);
}
