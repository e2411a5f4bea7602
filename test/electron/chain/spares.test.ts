import { connectNode } from '#test/support/connect';
import { RATE_LIMITS } from '#test/support/public-services';
import { test } from '#test/support/world/fixture';

test('a request outlasts two nodes that are each busy once, one just after the other', async ({
  world,
  expect,
}) => {
  const nodes = [await world.proxy(), await world.proxy()];
  const chain = await connectNode(nodes[0].url, 1, nodes[1].url);
  world.defer(() => chain.close());
  const balance = await chain.balance(world.host.address);

  for (const node of nodes) {
    const replies = Object.values(RATE_LIMITS).slice(0, 1);
    node.fault = ({ method }) => (method === 'eth_getBalance' ? replies.shift() : undefined);
    expect([await chain.balance(world.host.address), replies]).toEqual([balance, []]);
  }
});
