import { AbiCoder, Interface, MaxUint256, Transaction, concat, id, toBeHex } from 'ethers';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { describeRequest } from '#electron/signing/describe/request';
import { decodeCall } from '#electron/signing/findings/calldata';
import { findingsOf } from '#electron/signing/findings/request';
import { signInFindings } from '#electron/signing/findings/sign-in';
import { typedDataFindings } from '#electron/signing/findings/typed-data';
import { permitTypedData } from '#shared/game/permit';
import { BOB, COW } from '#test/support/signer';

const TOKEN = '0xCcCCccccCCCCcCCCCCCcCcCccCcCCCcCcccccccC';
const encode = (signature, ...values) =>
  new Interface([`function ${signature}`]).encodeFunctionData(signature, values);
const words = (...values) => concat(values.map((value) => toBeHex(value, 32)));
const subjectOf = (payload, extras) =>
  describeRequest({ account: { address: COW.address }, payload, ...extras });
const callSubject = (data, extras) =>
  subjectOf(
    { kind: 'transaction', transaction: Transaction.from({ chainId: 1, to: TOKEN, data }) },
    extras,
  );
const factsOf = ({ facts }) => Object.fromEntries(facts.map(({ label, value }) => [label, value]));

describe('calldata', () => {
  it('of a token transfer shows its recipient, and its amount in that token', () => {
    const data = encode('transfer(address,uint256)', BOB, 1_500_000n);
    const subject = callSubject(data, {
      tokens: [{ address: TOKEN, symbol: 'USDC', decimals: 6 }],
    });
    expect(subject.warnings).toEqual([]);
    expect(factsOf(subject)).toMatchObject({
      Recipient: { address: BOB },
      'Token amount': { amount: 1_500_000n, currency: { symbol: 'USDC' } },
    });
    expect(factsOf(callSubject(data))['Token amount (raw units)'].text).toBe('1500000');
  });

  it('decodes whatever an encoder wrote, and nothing with a byte more', () => {
    const claimed = 'f((uint8,bytes)[],string[2],uint256[][],bytes3)';
    const bytes = fc.uint8Array({ maxLength: 70 });
    const values = fc.tuple(
      fc.array(fc.tuple(fc.nat(255), bytes), { maxLength: 3 }),
      fc.tuple(fc.string(), fc.string()),
      fc.array(fc.array(fc.nat(), { maxLength: 3 }), { maxLength: 3 }),
    );
    const property = fc.property(values, (given) => {
      const data = encode(claimed, ...given, '0xabcdef');
      expect(decodeCall(data, { claimed }).call.name).toBe('f');
      expect(decodeCall(`${data}00`, { claimed }).problem).toContain('stuffed');
      expect(decodeCall(data.slice(0, -64), { claimed }).call).toBeUndefined();
    });
    fc.assert(property, { seed: 4, numRuns: 40 });
  });

  it.each([
    ['bits above an address', 'f(address)', words(2n ** 200n), 'stuffed'],
    ['a true that is 2', 'f(bool)', words(2), 'stuffed'],
    ['a gap before its bytes', 'f(bytes)', words(64, 7, 0), 'stuffed'],
    ['lists that share their items', 'f(uint256[][])', words(32, 2, 64, 64, 1, 5), 'stuffed'],
    ['a length past its end', 'f(uint256[])', words(32, 2n ** 200n), 'too short'],
    ['a vast fixed size', 'f(uint256[4000000000])', words(1), 'too short'],
    ['items of no size', 'f(()[4000000000])', '0x', 'is empty'],
    ['a signature of 1,100 letters', `${'f'.repeat(1100)}()`, '0x', 'is too long'],
    ['a signature of 40 brackets', `f(uint8${'[1]'.repeat(40)})`, words(1), 'is too long'],
  ])('with %s is flagged', (_name, claimed, encoded, problem) => {
    expect(decodeCall(concat([id(claimed).slice(0, 10), encoded]), { claimed }).problem).toContain(
      problem,
    );
  });

  it('cannot be passed off under a signature whose selector collides', () => {
    const claimed = 'many_msg_babbage(bytes1)';
    expect(id(claimed).slice(0, 10)).toBe(id('transfer(address,uint256)').slice(0, 10));
    expect(decodeCall(encode(claimed, '0x00'), { claimed }).problem).toContain(
      'it calls transfer(address,uint256)',
    );
  });

  it('shows where each list in an argument ends', () => {
    const claimed = 'f(uint8[][])';
    const subject = callSubject(encode(claimed, [[1, 2], [3]]), { hints: { claimed } });
    expect(factsOf(subject)['Argument 1'].text).toBe('[[1, 2], [3]]');
  });

  it('shows a caller’s control characters, and not its names for arguments', () => {
    const data = concat([
      id('f(string)').slice(0, 10),
      AbiCoder.defaultAbiCoder().encode(['string'], ['a\u202eb\n']),
    ]);
    const subject = callSubject(data, { hints: { claimed: 'f(string refundToYou)' } });
    expect(factsOf(subject)['Argument 1'].text).toBe('a\\u202eb\\u000a');
  });
});

describe('an allowance', () => {
  const approve = (amount) => encode('approve(address,uint256)', BOB, amount);
  it.each([
    [approve(MaxUint256), true],
    [approve(2n ** 96n - 1n), true],
    [`${approve(MaxUint256)}00`, true],
    [encode('approve(address,address,uint160,uint48)', TOKEN, BOB, 2n ** 160n - 1n, 0), true],
    [encode('setApprovalForAll(address,bool)', BOB, true), true],
    [encode('setApprovalForAll(address,bool)', BOB, false), false],
    [approve(10n ** 24n), false],
    [encode('transfer(address,uint256)', BOB, MaxUint256), false],
  ])('is warned of if it is unlimited (%#)', (data, isUnlimited) => {
    expect(callSubject(data).warnings.some((text) => text.includes('unlimited'))).toBe(isUnlimited);
  });

  it('by permit is warned of too', () => {
    const warningsFor = (value) => {
      const data = permitTypedData(1n, TOKEN, {
        owner: COW.address,
        spender: BOB,
        value,
        nonce: 0n,
        deadline: MaxUint256,
      });
      return subjectOf({ kind: 'typed-data', data }).warnings;
    };
    expect(warningsFor(MaxUint256)).toEqual([expect.stringContaining('unlimited permit')]);
    expect(warningsFor(5n)).toEqual([]);
  });

  it.each([
    ['Permit', { allowed: true }, 1],
    ['Permit', { allowed: false }, 0],
    ['PermitForAll', { approved: true }, 1],
    ['PermitBatch', { details: [{ amount: 1n }, { amount: 2n ** 160n - 1n }] }, 1],
    ['Order', { amount: MaxUint256 }, 0],
  ])('in a %s of %o gets %i warnings', (primaryType, message, count) => {
    expect(typedDataFindings({ primaryType, message })).toHaveLength(count);
  });
});

it.each([
  ['another program’s', 'pkt.red', { caller: {} }, 1],
  ['the wallet’s own', 'pkt.red', undefined, 0],
  ['another game’s', 'chess', { caller: {} }, 0],
])('a Stake that is %s is a danger only if nobody would watch it', (_, name, outside, count) => {
  const data = { types: {}, primaryType: 'Stake', domain: { name }, message: {} };
  expect(findingsOf({ payload: { kind: 'typed-data', data }, outside })).toHaveLength(count);
});

it('only a Safe’s transaction is read as a call', () => {
  const message = { to: BOB, data: '0x', operation: 1n };
  expect(typedDataFindings({ primaryType: 'SafeTx', message })).toHaveLength(1);
  expect(typedDataFindings({ primaryType: 'Order', message })).toEqual([]);
});

it.each([
  ['app.example', COW.address, 0],
  ['https://APP.example:443', COW.address, 0],
  ['http://app.example', COW.address, 1],
  ['app.example:8443', COW.address, 1],
  ['bank.example@app.example', COW.address, 1],
  ['not a site', COW.address, 1],
  ['app.example', BOB, 1],
  ['app.example', 'nobody', 0],
])('a sign-in to %s as %s, from https://app.example, has %i findings', (site, address, count) => {
  const message = Buffer.from(
    `${site} wants you to sign in with your Ethereum account:\n${address}`,
  );
  expect(signInFindings(message, COW.address, 'https://app.example')).toHaveLength(count);
});

it('a sign-in is flagged from a page with no origin, and not from a program', () => {
  const message = Buffer.from('app.example wants you to sign in with your Ethereum account:');
  expect(signInFindings(message, COW.address, 'null')).toHaveLength(1);
  expect(signInFindings(message, COW.address)).toEqual([]);
});
