import type { GameCalls } from '#shared/ipc/games';
import type { Calling } from '#shared/ipc/contract';
import { call } from '../bridge';

export const gameCalls: Calling<GameCalls> = {
  listHosts: call('listHosts'),
  acceptInvite: call('acceptInvite'),
  forgetHost: call('forgetHost'),
  lobby: call('lobby'),
  readiness: call('readiness'),
  joinTable: call('joinTable'),
  liveGames: call('liveGames'),
  game: call('game'),
  actInGame: call('actInGame'),
  openPacket: call('openPacket'),
  history: call('history'),
  verifyOnChain: call('verifyOnChain'),
  exportTranscript: call('exportTranscript'),
  importTranscript: call('importTranscript'),
  guard: call('guard'),
  fundGuard: call('fundGuard'),
  declineGuard: call('declineGuard'),
  emptyGuard: call('emptyGuard'),
  lossLimit: call('lossLimit'),
  setLossLimit: call('setLossLimit'),
};
