/** Something outside the window that wants it to show a place: a link, a notification. */
export type Summons = { kind: 'invite'; link: string } | { kind: 'game'; id: string };

export interface AppInfo {
  version: string;
  dataFolder: string;
  onFallbackRuntime: boolean;
}

export interface AppCalls {
  appInfo(): AppInfo;
  /** Gives each summons once. */
  takeSummons(): Summons | null;
  copyText(text: string): void;
}
