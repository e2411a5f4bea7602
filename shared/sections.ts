/** The app's main places, in the order of the sidebar and of the Go menu's shortcuts. */
export const SECTIONS = [
  { screen: 'accounts', name: 'Accounts' },
  { screen: 'payments', name: 'Payments' },
  { screen: 'lobby', name: 'Play' },
  { screen: 'history', name: 'History' },
  { screen: 'hosting', name: 'Host' },
  { screen: 'devices', name: 'Devices' },
  { screen: 'backup', name: 'Backup' },
  { screen: 'signer', name: 'Signer' },
  { screen: 'settings', name: 'Settings' },
] as const;

export type Section = (typeof SECTIONS)[number]['screen'];

export type Place =
  | { screen: Exclude<Section, 'lobby'> }
  /** `invite` is a link that was clicked elsewhere. */
  | { screen: 'lobby'; invite?: string }
  | { screen: 'party' }
  | { screen: 'table'; id: string };
