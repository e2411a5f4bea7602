import type { Calling } from '#shared/ipc/contract';
import type { PartyCalls } from '#shared/ipc/party';
import { call } from '../bridge';

export const partyCalls: Calling<PartyCalls> = {
  party: call('party'),
  partyName: call('partyName'),
  hostParty: call('hostParty'),
  joinParty: call('joinParty'),
  leaveParty: call('leaveParty'),
  wishInParty: call('wishInParty'),
  admitGuests: call('admitGuests'),
  turnAwayGuest: call('turnAwayGuest'),
  benchGuest: call('benchGuest'),
  setPartyBots: call('setPartyBots'),
  refillParty: call('refillParty'),
  partyFunds: call('partyFunds'),
  takeBackPartyFunds: call('takeBackPartyFunds'),
};
