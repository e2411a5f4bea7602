import { ZeroAddress, ZeroHash, encodeRlp, getBytes } from 'ethers';
import { describe, expect, it, vi } from 'vitest';
import { Trail } from '#electron/audit/trail';
import { rejection } from '#electron/signing/approver';
import { preimageOf, readCliqueHeader } from '#electron/signing/raw-payload';
import { Signer } from '#electron/signing/signer';
import { standingRule } from '#electron/signing/standing-rule';
import { withStoredPasswords } from '#electron/signing/stored-passwords';
import { networkNumbered } from '#shared/network';
import { message, transaction } from '#test/support/devices';
import { managerOf } from '#test/support/memory-keys';
import { BOB, COW } from '#test/support/signer';

const account = { address: COW.address };
const network = networkNumbered(31337n);
const outside = { caller: { transport: 'ipc' }, expiresAt: 0 };

/** A signer whose user says yes after `reads`, which is given what they are shown. */
function desk({ reads = () => {}, guards = [] } = {}) {
  const manager = managerOf(COW.privateKey);
  const [asked, logged, close] = [[], [], vi.fn()];
  const approver = {
    open(request) {
      asked.push(request);
      return { ...standingRule(() => (reads(request), true)).open(request), close };
    },
  };
  const log = { append: async (record) => void logged.push(record) };
  const signer = new Signer(manager, approver, { guards });
  const sign = (request = {}, handling = {}) => {
    const trail = new Trail(log, 'test');
    const whole = { account, network, payload: transaction(), ...request };
    return trail.follow(() => signer.handle(whole, { trail, ...handling }));
  };
  return { sign, asked, logged, close, wallet: manager.wallets()[0] };
}

describe('nobody is asked about a request', () => {
  const refusing = { check: () => Promise.reject(new Error('over the limit')) };
  it.each([
    ['for an unknown account', { account: { address: BOB } }, [], { code: 'unknown-account' }],
    ['that is withdrawn', { signal: AbortSignal.abort() }, [], { name: 'AbortError' }],
    ['that a limit refuses', {}, [refusing], { message: 'over the limit' }],
    [
      'from a program, for a transaction on another chain',
      { outside, payload: transaction({ chainId: 1n }) },
      [],
      { code: 'wrong-network' },
    ],
  ])('%s', async (_name, request, guards, failure) => {
    const { sign, asked } = desk({ guards });
    await expect(sign(request)).rejects.toMatchObject(failure);
    expect(asked).toEqual([]);
  });

  it('for a watch-only account', async () => {
    const { sign, asked, wallet } = desk();
    vi.spyOn(wallet, 'status').mockReturnValue({ state: 'watch-only' });
    await expect(sign()).rejects.toThrow('is watch-only');
    expect(asked).toEqual([]);
  });
});

describe('a signature', () => {
  it('is logged as asked and as signed, and its prompt is closed', async () => {
    const { sign, logged, close } = desk();
    const { signature, payload } = await sign();
    const { hash } = Object.assign(payload.transaction, { signature });
    expect(logged).toMatchObject([{ outcome: 'asked' }, { outcome: 'signed', details: { hash } }]);
    expect(close).toHaveBeenCalled();
  });

  it('is not given out if the request is withdrawn while the wallet signs', async () => {
    const { sign, wallet } = desk();
    const withdraw = new AbortController();
    const signMessage = wallet.signMessage.bind(wallet);
    vi.spyOn(wallet, 'signMessage').mockImplementation((...given) =>
      signMessage(...given).finally(() => withdraw.abort(new Error('withdrawn'))),
    );
    await expect(sign({ payload: message(), signal: withdraw.signal })).rejects.toThrow(
      'withdrawn',
    );
  });

  it('that a rule approved and a device refused is logged as a person’s no', async () => {
    const { sign, wallet, logged } = desk();
    vi.spyOn(wallet, 'signTransaction').mockRejectedValue(rejection());
    await expect(sign({}, { approvedByRule: true })).rejects.toMatchObject({ code: 'rejected' });
    expect(logged.at(-1)).toMatchObject({ outcome: 'rejected', decidedBy: 'person' });
  });

  it('binds no chain through a chainId that is not a number', async () => {
    const types = { EIP712Domain: [{ name: 'chainId', type: 'string' }], Note: [] };
    const data = { types, primaryType: 'Note', domain: { chainId: 'mainnet' }, message: {} };
    const { sign, asked } = desk();
    await sign({ payload: { kind: 'typed-data', data } });
    expect(asked[0].subject.warnings).toEqual([]);
  });
});

describe('a change to a transaction', () => {
  const editable = { editable: true };

  it('is signed as it was shown, whatever becomes of it afterwards', async () => {
    const changed = transaction({ value: 5n }).transaction;
    const { sign } = desk({ reads: ({ amend }) => (amend(changed), (changed.value = 6n)) });
    expect((await sign({}, editable)).payload.transaction.value).toBe(5n);
  });

  it('cannot move it to another chain', async () => {
    const { sign } = desk({ reads: ({ amend }) => amend(transaction({ chainId: 1 }).transaction) });
    await expect(sign({}, editable)).rejects.toMatchObject({ code: 'wrong-network' });
  });

  it('cannot follow the approval, a rule’s included, or be made of a message', async () => {
    const { sign, asked } = desk();
    await sign({}, editable);
    expect(() => asked[0].amend(transaction().transaction)).toThrow('too late');
    await sign({}, { ...editable, approvedByRule: true });
    await sign({ payload: message() }, editable);
    const neither = ({ amend, preview }) => [amend, preview];
    expect(asked.slice(1).flatMap(neither)).toEqual(Array(4).fill(undefined));
  });
});

describe('raw data', () => {
  const header = (number, extra = '0x') => {
    const hashes = [ZeroHash, ZeroHash, ZeroAddress, ZeroHash, ZeroHash, ZeroHash];
    const numbers = ['0x01', number, '0x01', '0x', '0x01'];
    const rest = [extra, ZeroHash, new Uint8Array(8)];
    return getBytes(encodeRlp([...hashes, new Uint8Array(256), ...numbers, ...rest]));
  };

  it('is a Clique header only if it is one, of up to 16 KiB', () => {
    expect([header('0x'), header('0x07')].map((one) => readCliqueHeader(one).number)).toEqual([
      0n,
      7n,
    ]);
    const disguised = getBytes(transaction({ type: 0 }).transaction.unsignedSerialized);
    for (const bad of [disguised, header('0x', new Uint8Array(16 * 1024))])
      expect(() => preimageOf({ kind: 'clique-header', header: bad })).toThrow('not the RLP');
  });

  it.each([
    { kind: 'validator', validator: BOB, message: new Uint8Array() },
    { kind: 'clique-header', header: header('0x01') },
    undefined,
  ])('is approved by no standing rule, and neither is nothing (%#)', async (payload) => {
    const anything = standingRule(() => true);
    expect(await anything.open({ payload }).decide()).toBe(false);
  });
});

it('each stored password is tried once, and then the user is told and asked', async () => {
  const user = {
    signal: new AbortController().signal,
    askPassword: async (problem) => ({ password: 'typed', problem }),
  };
  const stores = [
    { source: 'vault', find: () => Promise.reject(new Error('out of reach')) },
    { source: 'keychain', find: async () => 'stale' },
  ];
  const dialogue = withStoredPasswords(user, stores, COW.address, new Trail(undefined, 'test'));
  expect(await dialogue.askPassword()).toMatchObject({ password: 'stale' });
  expect((await dialogue.askPassword('Wrong.')).problem).toContain('in the keychain does not open');
  expect(await dialogue.askPassword('Wrong.')).toEqual({ password: 'typed', problem: 'Wrong.' });
});
