/** What a bare chain's logs and state show of a session. Nothing, unless it started in those blocks. */
export async function historyOf(node, escrow, session, fromBlock = 0) {
  const { number: toBlock } = await node.latestBlock();
  const find = async (filter) =>
    fromBlock > toBlock ? undefined : (await node.logs({ ...filter, fromBlock, toBlock }))[0];
  const start = await find(escrow.startFilter(session));
  if (!start) return undefined;
  const end = await find(escrow.endFilter(session));
  const game = escrow.gameIn(start);
  const commitments = [...game.commitments, game.providerCommitment];
  return {
    game,
    startBlock: start.blockNumber,
    startTransaction: start.transactionHash,
    revealed: (await escrow.stateOf(session, toBlock, commitments)).recorded,
    ...(end && { ending: escrow.endingIn(end) }),
  };
}
