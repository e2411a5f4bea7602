import { Interface, MaxUint256, Transaction, ZeroHash, id } from 'ethers';
import { describe, expect, it } from 'vitest';
import { deployData, deployPlanOf } from '#electron/signing/deploy-data';
import { describeRequest } from '#electron/signing/describe/request';
import { decodeEscrowCall } from '#electron/signing/escrow-call';
import { formatAmount } from '#shared/amount';
import { networkNumbered } from '#shared/network';
import { party } from '#test/support/games';
import { BOB, COW, MAIL } from '#test/support/signer';

const USDC = { address: party('USDC').address, symbol: 'USDC', decimals: 6 };
const deployment = { token: party('token').address, escrow: party('escrow').address };
const ETHER = 10n ** 18n;
const encode = (signature, ...values) =>
  new Interface([`function ${signature}`]).encodeFunctionData(signature, values);
const transfer = encode('transfer(address,uint256)', BOB, 1_500_000n);
const approve = (amount) => encode('approve(address,uint256)', BOB, amount);

/** A prompt as lines of text. Those that stand out begin with a star. */
function shown(payload, extras = {}) {
  const subject = describeRequest({ account: { address: COW.address }, payload, ...extras });
  const line = ({ label, prominent, value: { text, address, name, amount, currency } }) => {
    const value = text ?? address ?? formatAmount(amount, currency);
    return `${prominent ? '* ' : ''}${label}: ${value}${name ? ` (${name})` : ''}`;
  };
  const [, ...facts] = subject.facts.map(line);
  return { ...subject, facts, signedFields: subject.signedFields.map(line) };
}

function transaction(fields = {}) {
  const usual = { type: 0, chainId: 1, to: BOB, gasLimit: 50_000, gasPrice: 2e9 };
  return { kind: 'transaction', transaction: Transaction.from({ ...usual, ...fields }) };
}
const FEE = 'Network fee, at most: 0.0001 ETH';
const toToken = (data, fields = {}, extras = {}) =>
  shown(transaction({ to: USDC.address, data, ...fields }), { tokens: [USDC], ...extras });

describe('the prompt for a transaction', () => {
  it('shows a payment in its chain’s coin, with all that is signed', () => {
    const payload = transaction({ value: ETHER, chainId: 137, nonce: 7 });
    expect(shown(payload)).toMatchObject({
      title: 'Send a transaction',
      coin: { symbol: 'POL' },
      facts: [`To: ${BOB}`, '* Amount: 1 POL', 'Network fee, at most: 0.0001 POL'],
      signedFields: [
        ...['Chain: 137', 'Nonce: 7', 'Gas limit: 50000', 'Gas price: 2 gwei'],
        `Transaction hash: ${payload.transaction.unsignedHash}`,
      ],
    });
  });

  it('shows a tip, an access list, blobs and delegations, and counts blobs in the fee', () => {
    const fees = { gasPrice: null, maxFeePerGas: 2e9, maxPriorityFeePerGas: 1e9 };
    const accessList = [{ address: BOB, storageKeys: [] }];
    expect(shown(transaction({ ...fees, type: 2, accessList })).signedFields.slice(3, -1)).toEqual([
      'Most per gas: 2 gwei',
      'Tip per gas: 1 gwei',
      `Access list: ${BOB}`,
    ]);
    const blobs = { blobVersionedHashes: [`0x01${ZeroHash.slice(4)}`], maxFeePerBlobGas: 1e9 };
    expect(shown(transaction({ ...fees, type: 3, ...blobs })).facts.slice(2)).toEqual([
      'Blobs: 1',
      'Network fee, at most: 0.000231072 ETH',
    ]);
    const authorizationList = [COW.authorizeSync({ address: BOB })];
    expect(shown(transaction({ ...fees, type: 4, authorizationList }))).toMatchObject({
      facts: expect.arrayContaining([`Delegates to: ${BOB}`]),
      warnings: [expect.stringContaining('EIP-7702')],
    });
  });

  it('shows data that it cannot explain, and never reads a creation as a call', () => {
    expect(shown(transaction({ data: '0x12345678' })).facts).toEqual([
      ...[`To: ${BOB}`, '* Amount: 0 ETH', FEE, 'Data: 0x12345678'],
    ]);
    const creation = shown(transaction({ to: null, data: transfer }));
    expect(creation.title).toBe('Create a contract');
    expect(creation.facts).toEqual(['* Amount: 0 ETH', FEE, `Data: ${transfer}`]);
    expect(creation.signedFields).not.toContain(`Data: ${transfer}`);
  });

  it('shows a token’s transfer in that token, but hides no coin sent along', () => {
    const call = ['Method: transfer(address,uint256)', `Recipient: ${BOB}`];
    const to = `To: ${USDC.address} (USDC token)`;
    expect(toToken(transfer)).toMatchObject({
      title: 'Send tokens',
      facts: [to, ...call, '* Token amount: 1.5 USDC', FEE],
      signedFields: expect.arrayContaining([`Data: ${transfer}`]),
    });
    expect(toToken(transfer, { value: ETHER })).toMatchObject({
      title: 'Send a transaction',
      facts: [to, '* Amount: 1 ETH', ...call, '* Token amount: 1.5 USDC', FEE],
    });
    expect(toToken(transfer, { to: BOB })).toMatchObject({
      title: 'Send a transaction',
      facts: [`To: ${BOB}`, '* Amount: 0 ETH', ...call, 'Token amount (raw units): 1500000', FEE],
    });
  });

  it.each([
    ['Revoke an allowance', '* Token amount: 0 USDC', approve(0n), {}],
    ['Give an allowance', '* Token amount: 1 USDC', approve(10n ** 6n), {}],
    ['Give an allowance', '* Token amount: Unlimited USDC', approve(MaxUint256), {}],
    ['Give an allowance', '* Token amount: 1 PKT', approve(ETHER), { to: deployment.token }],
    ['Send a transaction', 'Token amount (raw units, or NFT id): 7', approve(7n), { to: BOB }],
    [
      'Send tokens',
      '* Token amount: 79,228,162,514,264,337,593,543.950335 USDC',
      encode('transfer(address,uint256)', BOB, 2n ** 96n - 1n),
      {},
    ],
    ['Send a transaction', 'Shares: 5', encode('mint(uint256,address)', 5n, BOB), {}],
  ])('is headed “%s” and says “%s”', (title, fact, data, fields) => {
    const facts = expect.arrayContaining([fact]);
    expect(toToken(data, fields, { game: { deployment } })).toMatchObject({ title, facts });
  });

  it('does not say that another program’s is sent', () => {
    expect(toToken(transfer, {}, { outside: { caller: {} } }).approveLabel).toBe('Approve');
  });
});

describe('the prompt for typed data', () => {
  const order = (fields, message) => ({
    kind: 'typed-data',
    data: {
      types: { EIP712Domain: [{ name: 'chainId', type: 'uint256' }], 'Order\u202e': fields },
      ...{ primaryType: 'Order\u202e', domain: { chainId: 1 }, message },
    },
  });

  it.each([
    ['uint256', '0x10', ['it\\u202e: 16']],
    ['address', BOB.toLowerCase(), [`it\\u202e: ${BOB}`]],
    ['bool', 'false', ['it\\u202e: true']],
    ['string', 'a\nb', ['it\\u202e: a\\u000ab']],
    ['uint8[]', [1, 2], ['it\\u202e[0]: 1', 'it\\u202e[1]: 2']],
    ['uint8[]', [], ['it\\u202e: (empty list)']],
  ])('shows a %s as it is hashed, and nothing that is not', (type, value, lines) => {
    const name = 'it\u202e';
    expect(shown(order([{ name, type }], { [name]: value, unsigned: 'A refund' }))).toMatchObject({
      title: 'Sign “Order\\u202e”',
      facts: ['domain.chainId: 1', ...lines],
    });
  });

  it('opens nested structs', () => {
    expect(shown({ kind: 'typed-data', data: MAIL }).facts).toContain(`to.wallet: ${BOB}`);
  });

  it('names the network without its node, and only if the data is for it', () => {
    const on = (chainId) => ({ ...networkNumbered(chainId), rpcUrl: 'http://127.0.0.1/key' });
    const networkShown = (chainId) => shown(order([], {}), { network: on(chainId) }).network;
    expect([networkShown(1n), networkShown(2n)]).toEqual([networkNumbered(1n), undefined]);
  });
});

it('the prompt for a message warns only if it is not text, or signs in elsewhere', () => {
  const of = (bytes, extras) => shown({ kind: 'message', message: Buffer.from(bytes) }, extras);
  expect(of('hi')).toMatchObject({ facts: ['Message: hi'], warnings: [] });
  const signIn = `a.example\u202e wants you to sign in with your Ethereum account:`;
  const fromElsewhere = { outside: { caller: { origin: 'https://b.example' } } };
  expect(of('hi', fromElsewhere).warnings).toEqual([]);
  expect(of(signIn, fromElsewhere).warnings).toEqual([
    'This signs you in to a.example\\u202e, but it came from https://b.example',
  ]);
  expect(of([0xff])).toMatchObject({
    facts: ['Message: 0xff'],
    warnings: [expect.stringContaining('not text')],
  });
});

describe('the game’s own transactions', () => {
  const record = encode('record(bytes32,bytes32[])', id('session'), [id('secret')]);

  it('are known only by their exact data', () => {
    const plan = { kind: 'for-token', token: BOB };
    expect(deployPlanOf(deployData(plan))).toEqual(plan);
    expect(deployPlanOf(`${deployData(plan)}00`)).toBeUndefined();
    expect(decodeEscrowCall(record)).toMatchObject({ name: 'reveal', session: id('session') });
    expect(decodeEscrowCall(`${record}00`)).toBeUndefined();
  });

  it('show no secret', () => {
    const subject = shown(transaction({ to: deployment.escrow, data: record }), {
      game: { deployment },
    });
    const { facts, signedFields, warnings } = subject;
    expect([...facts, ...signedFields, ...warnings].join()).not.toContain(id('secret').slice(2));
  });
});
