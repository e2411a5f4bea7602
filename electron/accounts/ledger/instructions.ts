const SETTINGS = 'In the Ethereum app on your Ledger, open Settings and switch on';

export const LOCKED = 'Unlock your Ledger with its PIN.';
export const OPEN_APP = 'Open the Ethereum app on your Ledger.';
export const BUSY =
  'Your Ledger is not answering. Close any other program that uses it, such as Ledger Live, and finish what its screen shows.';
export const UNPLUGGED = 'Your Ledger was disconnected. Connect it again to carry on.';
export const QUEUED = 'Confirm or reject the earlier request on your Ledger first.';
export const CONFIRM = 'Check the details on your Ledger, and confirm there.';
export const CONFIRM_HASH =
  'Confirm on your Ledger. If it shows a message hash instead of the fields, check that it is the one shown here.';
export const CONFIRM_HASHES =
  'Your Ledger can show only two hashes for this. Check that they are the ones shown here, and confirm there.';
export const NEEDS_BLIND_SIGNING = `${SETTINGS} “Blind signing”. It will not sign this without.`;
export const NEEDS_RAW_MESSAGES = `${SETTINGS} “Raw messages” (“Blind signing” also works, but shows less). The request then appears by itself.`;

export const ADVISE_RAW_MESSAGES = `${SETTINGS} “Raw messages”, if you have not yet, so that it shows each field of your stake.`;
export const ADVISE_BLIND_SIGNING = `${SETTINGS} “Blind signing” before you stake. Should the table stop answering, you reveal and collect on the chain, which needs it.`;
