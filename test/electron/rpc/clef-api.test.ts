import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { createBlockHeader } from '@ethereumjs/block';
import { Common, Mainnet } from '@ethereumjs/common';
import { Interface, Signature, Transaction, TypedDataEncoder, ZeroAddress } from 'ethers';
import { concat, encodeRlp, hexlify, keccak256, recoverAddress } from 'ethers';
import { describe, expect, it } from 'vitest';
import { signedJson } from '#electron/rpc/requests/transaction-json';
import { toTypedData } from '#shared/game/message';
import { BOB, COW, MAIL, startSigner, toJson } from '#test/support/signer';
import { noVectors, vectorCases, vectorPath } from '#test/support/vectors';

const hex = (text) => hexlify(Buffer.from(text));

describe('the manuals’ examples', () => {
  it('give the manuals’ answers', async () => {
    const { call, user } = await startSigner();
    const signature =
      '0x4355c47d63924e8a72e509b65029052eb6c299d53a04e167c5775fd466751c9d07299936d304c153f6443dfa05f40ff007d72911b6f72307f996231605b915621c';
    expect(await call('account_signTypedData', COW.address.toLowerCase(), MAIL)).toBe(signature);
    expect(await call('account_signData', 'data/typed', COW.address, hex(toJson(MAIL)))).toBe(
      signature,
    );
    // Go writes the unused fields of a domain too.
    const fromGo = { ...MAIL, domain: { ...MAIL.domain, salt: '' } };
    expect(await call('account_signTypedData', COW.address, fromGo)).toBe(signature);

    const deadbeaf =
      '0xa3f20717a250c2b0b729b7e5becbff67fdaef7e0699da4de7ca5895b02a170a12d887fd3b17bfdce3481f10bea41f45ba9f709d39ce8325427b57afcfc994cee1b';
    expect(await call('account_ecRecover', '0xdeadbeaf', deadbeaf)).toBe(
      '0x9b2055d370f73ec7d8a03e965129118dc8f5bf83',
    );
    expect(await call('account_version')).toBe('6.1.0');
    expect(user.asked).toHaveLength(3);
  });

  it('show a message to rules and UIs as Clef does', async () => {
    const { call, questions } = await startSigner();
    const signature = await call(
      'account_signData',
      'Text/Plain; charset=utf-8',
      COW.address,
      hex('hello world'),
    );
    expect(signature).toBe(COW.signMessageSync('hello world'));
    expect(questions[0].request).toEqual({
      content_type: 'text/plain',
      address: COW.address,
      raw_data: 'GUV0aGVyZXVtIFNpZ25lZCBNZXNzYWdlOgoxMWhlbGxvIHdvcmxk',
      messages: [
        {
          name: 'message',
          value: '\x19Ethereum Signed Message:\n11hello world',
          type: 'text/plain',
        },
      ],
      call_info: null,
      hash: '0xd9eba16ed0ecae432b71fe008c98cc872bb4cc214d3220a36f365326cf807d68',
      meta: { remote: 'NA', local: 'NA', scheme: 'ipc', 'User-Agent': '', Origin: '' },
    });
  });

  it('spell a signed transaction as Clef does', () => {
    const raw =
      '0xf85d640101948a8eafb1cf62bfbeb1741769dae1a9dd47996192018026a0716bd90515acb1e68e5ac5867aa11a1e65399c3349d479f5fb698554ebc6f293a04e8a4ebfff434e971e0ef12c5bf3a881b06fd04fc3f8b8a7291fb67a26a1d4ed';
    const { signature, unsignedSerialized } = Transaction.from(raw);
    const unsigned = Transaction.from(unsignedSerialized);
    expect(signedJson(unsigned, signature, unsigned, {})).toMatchObject({
      raw,
      tx: {
        ...{ nonce: '0x64', gasPrice: '0x1', gas: '0x1', value: '0x1', input: '0x', v: '0x26' },
        to: '0x8a8eafb1cf62bfbeb1741769dae1a9dd47996192',
        hash: '0x662f6d772692dd692f1b5e8baa77a9ff95bbd909362df3fc3d301aafebde5441',
      },
    });
  });
});

describe.skipIf(noVectors)('go-ethereum’s typed data', () => {
  it('is signed over the published digests', async () => {
    const { call } = await startSigner({ advanced: true });
    const cases = vectorCases('typed-data/digests.json');
    for (const { types, primaryType, domain, data: message, digest, name } of cases) {
      const signature = await call('account_signTypedData', COW.address, {
        types,
        primaryType,
        domain,
        message,
      });
      expect(recoverAddress(digest, signature), name).toBe(COW.address);
    }
  });

  it('is refused unasked where it is malformed', async () => {
    const { call, user } = await startSigner({ advanced: true });
    for (const name of readdirSync(vectorPath('typed-data/refuse'))) {
      const text = readFileSync(vectorPath(join('typed-data/refuse', name)), 'utf8');
      await expect(
        call('account_signData', 'data/typed', COW.address, hex(text)),
        name,
      ).rejects.toThrow(/typed data/);
    }
    expect(user.asked).toEqual([]);
  });
});

describe('account_signData', () => {
  it('signs for a validator under EIP-191 version 0', async () => {
    const { call } = await startSigner();
    const expected = COW.signingKey.sign(keccak256(concat(['0x1900', BOB, '0xc0ffee']))).serialized;
    for (const type of ['data/validator', 'text/validator']) {
      expect(
        await call('account_signData', type, COW.address, { address: BOB, message: '0xc0ffee' }),
      ).toBe(expected);
    }
  });

  it('seals a Clique header with a V of 0 or 1, and nothing that only claims to be one', async () => {
    const { call, user } = await startSigner();
    const common = new Common({ chain: Mainnet, hardfork: 'london' });
    const fields = { number: 7n, extraData: new Uint8Array(32), baseFeePerGas: 7n };
    const header = hexlify(createBlockHeader(fields, { common }).serialize());
    const seal = (bytes) =>
      call('account_signData', 'application/x-clique-header', COW.address, bytes);
    const signature = await seal(header);
    expect(signature).toMatch(/0[01]$/);
    expect(recoverAddress(keccak256(header), Signature.from(signature))).toBe(COW.address);

    const transaction = Transaction.from({
      type: 0,
      chainId: 1,
      to: BOB,
      value: 1,
    }).unsignedSerialized;
    for (const bytes of [transaction, `${header}00`, encodeRlp([])]) {
      await expect(seal(bytes)).rejects.toThrow('not the RLP of a Clique block header');
    }
    expect(user.asked).toHaveLength(1);
  });

  it('refuses bad input in Clef’s words', async () => {
    const { call } = await startSigner();
    const data = (type, value) => ['account_signData', type, COW.address, value];
    const refusals = [
      [data('image/png', '0x00'), -32000, 'content type "image/png" is not one of'],
      [data('text/plain', 'hello'), -32000, 'hex string without 0x prefix'],
      [data('text/plain', '0x123'), -32000, 'hex string of odd length'],
      [data('data/validator', { message: '0x01' }), -32000, 'validator address is undefined'],
      [
        ['account_signData', 'text/plain', COW.address],
        -32602,
        'missing value for required argument 2',
      ],
      [[...data('text/plain', '0x'), 'password'], -32602, 'too many arguments, want at most 3'],
      [['account_ecRecover', '0x', '0x00'], -32000, 'signature must be 65 bytes long'],
      [['account_ecRecover', '0x', `0x${'01'.repeat(65)}`], -32000, 'V is not 27 or 28'],
      [['personal_unlockAccount'], -32601, 'the method personal_unlockAccount does not exist'],
      [['clef_export', COW.address], -32601, 'does not exist'],
      [['constructor'], -32601, 'does not exist'],
    ];
    for (const [request, code, message] of refusals) {
      await expect(call(...request)).rejects.toMatchObject({
        code,
        message: expect.stringContaining(message),
      });
    }
  });
});

describe('account_signGnosisSafeTx', () => {
  const types = {
    SafeTx: Interface.from([
      'function f(address to, uint256 value, bytes data, uint8 operation, uint256 safeTxGas, uint256 baseGas, uint256 gasPrice, address gasToken, address refundReceiver, uint256 nonce)',
    ]).fragments[0].inputs.map(({ name, type }) => ({ name, type })),
  };
  const fields = {
    ...{ to: BOB, value: '20000000000000000', data: '0x', operation: 0, nonce: 3 },
    ...{
      safeTxGas: 27845,
      baseGas: 0,
      gasPrice: '0',
      gasToken: ZeroAddress,
      refundReceiver: ZeroAddress,
    },
  };
  const safe = MAIL.domain.verifyingContract;
  const hashOn = (chainId) =>
    TypedDataEncoder.hash({ chainId, verifyingContract: safe }, types, fields);
  const record = { ...fields, safe, data: null, isExecuted: false, confirmations: [] };

  it('signs with or without the chain id, as the given hash says', async () => {
    const { call } = await startSigner();
    for (const safeTxHash of [hashOn(undefined), hashOn(1)]) {
      expect(
        await call('account_signGnosisSafeTx', COW.address, { ...record, safeTxHash }),
      ).toMatchObject({
        ...fields,
        data: null,
        sender: COW.address,
        contractTransactionHash: safeTxHash,
        signature: COW.signingKey.sign(safeTxHash).serialized,
      });
    }
  });

  it('refuses a wrong hash even beside a chain id, and warns of a delegate call', async () => {
    const { call } = await startSigner();
    const sign = (changes) =>
      call('account_signGnosisSafeTx', COW.address, { ...record, ...changes });
    await expect(sign({ chainId: '1', safeTxHash: hashOn(5) })).rejects.toThrow(
      'mismatched safeTxHash',
    );
    await expect(sign({ operation: 1 })).rejects.toThrow('delegate call');
  });
});

describe('accounts', () => {
  it('are neither listed nor told from unknown ones without a yes', async () => {
    const { call, user, keys, logged } = await startSigner();
    await keys.watchOnly.add([{ address: BOB }]);
    const signAs = (address) => call('account_signData', 'text/plain', address, '0x00');
    user.answer = false;
    for (const asking of [
      () => call('account_list'),
      () => signAs(COW.address),
      () => signAs(ZeroAddress),
    ]) {
      await expect(asking()).rejects.toMatchObject({ code: -32000, message: 'request denied' });
    }
    user.answer = true;
    expect(await call('account_list')).toEqual([COW.address.toLowerCase()]);
    await expect(signAs(ZeroAddress)).rejects.toThrow('unknown account');
    expect((await logged()).map(({ outcome, decidedBy }) => `${outcome} ${decidedBy}`)).toEqual([
      ...Array(3).fill('rejected person'),
      'answered person',
      'failed person',
    ]);
  });

  it('are created under a password that the user chooses in three tries', async () => {
    const { call, user, keys, logged } = await startSigner();
    user.passwords = ['short', 'pässwörd with accents', 'short'];
    await expect(call('account_new')).rejects.toThrow('account creation failed');
    user.passwords = ['short', 'long enough now'];
    const address = await call('account_new');
    const { account } = (await logged()).at(-1);
    expect(account.toLowerCase()).toBe(address);
    await keys.keystore.unlock({ address: account }, 'long enough now');
  });
});

describe('typed data', () => {
  it('for another chain, or for a game that Hongbao would not watch, is flagged', async () => {
    const [strict, advanced] = [await startSigner(), await startSigner({ advanced: true })];
    const foreign = { ...MAIL, domain: { ...MAIL.domain, chainId: 5 } };
    await expect(strict.call('account_signTypedData', COW.address, foreign)).rejects.toThrow(
      'validation failed: Typed data is for chain 5, but the signer is on chain 1',
    );
    await advanced.call('account_signTypedData', COW.address, foreign);
    expect(advanced.user.asked[0]).toMatchObject({
      network: undefined,
      warnings: [expect.stringContaining('chain 5')],
    });

    const fields = { session: keccak256('0x01'), secret: keccak256('0x02') };
    const reveal = toTypedData({ chainId: 1n, escrow: BOB }, { type: 'Reveal', fields });
    await expect(strict.call('account_signTypedData', COW.address, reveal)).rejects.toThrow(
      'pkt.red Reveal',
    );
    await advanced.call('account_signTypedData', COW.address, reveal);
    expect(advanced.user.asked[1].dangers).toEqual([
      expect.stringContaining('would not be watching'),
    ]);
  });
});
