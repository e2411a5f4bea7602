import { expect, it } from 'vitest';
import { deployContracts } from '#electron/sending/deploy';
import { PlayedEscrows } from '#electron/game/played-escrows';
import { gameId } from '#electron/game/store';
import { openGameStore } from '#electron/services/games';
import { openWallet, useNode } from '#test/support/paying-wallet';
import { word } from '#test/support/odd-tokens';

const node = useNode();

it('shows the PKT of a stored game that someone else deployed', async () => {
  const other = await openWallet(node);
  const deployment = await deployContracts(other.sender, other.chain, { account: other.account });
  const { dataFolder, account, chain, tokens } = await openWallet(node);
  const symbols = async () =>
    (await tokens.holdings(chain, account.address)).map(({ currency }) => currency.symbol);
  const store = openGameStore(dataFolder);
  const play = { account, network: chain.network, deployment, hostUrl: '', fromBlock: 0 };
  await store.save({
    ...{
      id: gameId(1, 'a'),
      createdAt: 1,
      transcript: '0x',
      session: word(1),
      verdict: 'settled',
    },
    terms: { amount: 1n, rules: 'fair', feeBps: 0 },
    play: { ...play, secret: word(2), stake: '0x', findings: [], opened: true },
  });
  expect(await symbols()).toEqual(['ETH']);
  await new PlayedEscrows(dataFolder, store, tokens.deployments).catchUp();
  expect(await symbols()).toEqual(['PKT', 'ETH']);
});
