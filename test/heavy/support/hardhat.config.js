import { env } from 'node:process';

export default {
  networks: {
    node: {
      type: 'edr-simulated',
      chainType: 'l1',
      hardfork: 'amsterdam',
      chainId: Number(env.CHAIN_ID),
      blockGasLimit: 200_000_000,
      transactionGasCap: false,
      // The least that it falls to, so that the price of gas stays still: a tip of one gwei.
      initialBaseFeePerGas: 7,
      mining: { auto: false, interval: 1000 },
      accounts: [],
      // As on a real node, a transaction that fails has a hash and a receipt.
      throwOnTransactionFailures: false,
    },
  },
};
