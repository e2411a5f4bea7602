import type { UntoldEnding } from '../game/ending';
import type { Place } from '../sections';

export interface AppInfo {
  version: string;
  dataFolder: string;
  onFallbackRuntime: boolean;
  /** What the user should know went wrong, such as a settings file that was set aside. */
  reports: string[];
}

export interface AppCalls {
  appInfo(): AppInfo;
  dismissReports(): void;
  /** Games that have ended, and that the user has neither looked at nor dismissed. */
  untoldEndings(): UntoldEnding[];
  dismissEndings(ids: string[]): void;
  /** A place that a link, a notification or a menu wants shown. Each is given once. */
  takeSummons(): Place | null;
  copyText(text: string): void;
}
