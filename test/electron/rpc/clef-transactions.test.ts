import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Common, Mainnet } from '@ethereumjs/common';
import { createTxFromRPC } from '@ethereumjs/tx';
import { Transaction, ZeroAddress, hexlify, keccak256, sha256 } from 'ethers';
import { describe, expect, it } from 'vitest';
import { BOB, COW, blobOf, payment, startSigner } from '#test/support/signer';

const MARKET = { gasPrice: null, maxFeePerGas: '0x9', maxPriorityFeePerGas: '0x2' };
const ACCESS = [{ address: BOB, storageKeys: [keccak256('0x01')] }];
const COMMITMENT = `0x${'c0'.repeat(48)}`;
const BLOB_HASH = `0x01${sha256(COMMITMENT).slice(4)}`;
const BLOBS = { ...MARKET, maxFeePerBlobGas: '0x3', blobVersionedHashes: [BLOB_HASH] };

describe('account_signTransaction', () => {
  it('signs every type, with a `tx` that another library encodes to the same bytes', async () => {
    const { call } = await startSigner({ advanced: true });
    const { r, s, yParity } = COW.authorizeSync({ address: BOB, chainId: 1, nonce: 1 }).signature;
    const delegation = {
      chainId: '0x1',
      address: BOB,
      nonce: '0x1',
      yParity: `0x${yParity}`,
      r,
      s,
    };
    const requests = [
      payment({ input: '0xd0e30db0', data: null, chainId: '0x1' }),
      payment({ accessList: ACCESS }),
      payment({ ...MARKET, accessList: [], to: null, data: `0x${'60'.repeat(40)}` }),
      payment(BLOBS),
      payment({ ...MARKET, authorizationList: [delegation] }),
    ];
    // It insists on a KZG library for a blob transaction, but uses none to encode one.
    const common = new Common({ chain: Mainnet, hardfork: 'prague', customCrypto: { kzg: {} } });
    for (const [type, request] of requests.entries()) {
      const { raw, tx } = await call('account_signTransaction', request);
      expect(Transaction.from(raw)).toMatchObject({
        type,
        from: COW.address,
        hash: tx.hash,
        chainId: 1n,
      });
      const fields = Object.entries(tx).filter(([, value]) => value !== null);
      expect(
        hexlify((await createTxFromRPC(Object.fromEntries(fields), { common })).serialize()),
      ).toBe(raw);
    }
  });

  it('proves bare blobs, checks proven ones, and returns both with their transaction', async () => {
    const { call, user } = await startSigner();
    const sign = (fields) =>
      call('account_signTransaction', payment({ ...MARKET, maxFeePerBlobGas: '0x3', ...fields }));
    const { raw, tx } = await sign({ blobs: [blobOf(1)] });
    const { blobs, commitments, proofs, blobVersionedHashes } = tx;
    expect(Transaction.from(raw)).toMatchObject({
      from: COW.address,
      hash: tx.hash,
      blobs: [{ data: blobOf(1), commitment: commitments[0], proof: proofs[0] }],
    });
    const proven = { blobs, commitments, proofs, blobVersionedHashes };
    expect((await sign(proven)).raw).toBe(raw);

    const refusals = [
      [{ blobs: [blobOf(2)] }, 'failed to verify blob proof'],
      [{ proofs: [COMMITMENT] }, 'failed to verify blob proof'],
      [{ blobVersion: 1, proofs: Array(128).fill(proofs[0]) }, 'failed to verify blob proof'],
      [{ blobVersionedHashes: [BLOB_HASH] }, 'blob hash verification failed'],
      [{ proofs: null }, 'blob commitments provided while proofs were not'],
      [{ commitments: null }, 'blob proofs provided while commitments were not'],
      [{ blobVersion: 1 }, 'number of blobs and proofs mismatch (have=1, want=128)'],
      [{ blobs: null }, 'number of blobs and commitments mismatch (have=1, want=0)'],
    ];
    for (const [fields, message] of refusals) {
      await expect(sign({ ...proven, ...fields })).rejects.toThrow(message);
    }
    await expect(sign({ blobs: [`0x${'ff'.repeat(2 ** 17)}`] })).rejects.toThrow(
      'blobs[0]: error computing commitment',
    );
    expect(user.asked).toHaveLength(2);
  });

  it('refuses what it cannot honour, even in advanced mode', async () => {
    const { call, user } = await startSigner({ advanced: true });
    const refusals = [
      [{ gasLimit: '0x1' }, 'invalid argument 0: the field "gasLimit" cannot be honoured'],
      [{ password: 'x' }, 'the field "password" cannot be honoured'],
      [{ GAS: '0x1' }, 'the field "gas" is given twice'],
      [{ gas: 21000 }, 'invalid argument 0: gas'],
      [{ chainId: '0x5' }, 'requested chainid 5 does not match the configuration of the signer'],
      [{ data: '0x01', input: '0x02' }, 'ambiguous request: both "data" and "input" are set'],
      [{ to: null }, 'transaction will create a contract with value but empty code'],
      [{ maxFeePerGas: '0x9' }, "'gasPrice' cannot be honoured in a transaction of type 2"],
      [{ type: '0x0', accessList: ACCESS }, "'accessList' cannot be honoured"],
      [{ maxFeePerBlobGas: '0x1' }, "'maxFeePerBlobGas' cannot be honoured"],
      [{ type: '0x7e' }, 'transaction type 126 is not supported'],
      [{ ...MARKET, maxFeePerGas: '0x1' }, 'maxPriorityFeePerGas is more than maxFeePerGas'],
      [{ ...BLOBS, to: null, data: '0x60' }, 'recipient must be set for blob transactions'],
    ];
    for (const [fields, message] of refusals) {
      await expect(call('account_signTransaction', payment(fields))).rejects.toThrow(message);
    }
    expect(user.asked).toEqual([]);
  });

  it('logs what a refused transaction was', async () => {
    const { call, logged } = await startSigner();
    await expect(call('account_signTransaction', payment({ to: ZeroAddress }))).rejects.toThrow(
      'zero address',
    );
    expect(await logged()).toMatchObject([
      { outcome: 'refused', details: { to: ZeroAddress, wei: '1' } },
    ]);
  });

  it('words a clash of fees or signatures as Clef does', async () => {
    const { call } = await startSigner();
    const data = `0x12345678${'00'.repeat(32)}`;
    const refusals = [
      [{ maxFeePerGas: '0x9' }, null, "Both 'gasPrice' and 'maxFeePerGas' specified."],
      [
        { maxPriorityFeePerGas: '0x1' },
        null,
        "Both 'gasPrice' and 'maxPriorityFeePerGas' specified.",
      ],
      [{ to: null, data: `0x${'60'.repeat(40)}` }, 'f()', 'but method selector supplied'],
      [{ data }, 'f(uint256)', 'provided ABI signature could not be matched'],
      [
        { data: data.replace('12345678', 'a9059cbb') },
        null,
        'provided ABI signature could not be verified',
      ],
    ];
    for (const [fields, signature, message] of refusals) {
      await expect(call('account_signTransaction', payment(fields), signature)).rejects.toThrow(
        message,
      );
    }
  });

  it('refuses on Clef’s findings, and in advanced mode shows them instead', async () => {
    const [strict, advanced] = [await startSigner(), await startSigner({ advanced: true })];
    const creates = 'Transaction will create a contract';
    const findings = [
      [{ to: null, value: '0x0' }, `${creates} with empty code`],
      [{ to: null, data: '0x6000' }, `${creates}, but the payload is suspiciously small (2 bytes)`],
      [{ to: BOB.replace('bB', 'BB') }, 'Invalid checksum on recipient address'],
      [{ to: ZeroAddress }, 'Transaction recipient is the zero address'],
      [{ gasPrice: null }, "Neither 'gasPrice' nor 'maxFeePerGas' specified."],
      [
        { gasPrice: null, maxFeePerGas: '0x1' },
        "Neither 'gasPrice' nor 'maxPriorityFeePerGas' specified.",
      ],
      [{ data: '0xabcd' }, 'Transaction data is not valid ABI (missing the 4 byte call prefix)'],
      [
        { data: '0x1234567890' },
        'Transaction data is not valid ABI (length should be a multiple of 32 (was 1))',
        'Transaction contains data, but the ABI signature could not be found: signature 12345678 not found',
      ],
    ];
    for (const [fields, ...messages] of findings) {
      await expect(strict.call('account_signTransaction', payment(fields))).rejects.toMatchObject({
        code: -32000,
        message: `validation failed: ${messages.join(',')}`,
      });
      await advanced.call('account_signTransaction', payment(fields));
      const { warnings, dangers } = advanced.user.asked.at(-1);
      expect([...dangers, ...warnings]).toEqual(messages);
    }
    expect(strict.user.asked).toEqual([]);
    await strict.call('account_signTransaction', payment({ to: BOB.toLowerCase() }));
  });

  it('decodes by the caller’s signature, and learns it once it has signed', async () => {
    const { call, user, questions, folder } = await startSigner();
    const request = payment({ data: `0x4401a6e4${'12'.padStart(64, '0')}` });
    user.answer = false;
    await expect(call('account_signTransaction', request, 'safeSend(address)')).rejects.toThrow(
      'request denied',
    );
    await expect(call('account_signTransaction', request)).rejects.toThrow('4401a6e4 not found');

    user.answer = true;
    await call('account_signTransaction', request, 'safeSend(address)');
    await call('account_signTransaction', request);
    const message = `Transaction invokes the following method: "safeSend(address: 0x${'12'.padStart(40, '0')})"`;
    expect(questions.at(-1).request.call_info).toEqual([{ type: 'Info', message }]);
    expect(JSON.parse(readFileSync(join(folder, '4byte-custom.json')))).toEqual({
      '4401a6e4': 'safeSend(address)',
    });
  });
});
