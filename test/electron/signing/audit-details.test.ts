import { Interface, Transaction, id } from 'ethers';
import { describe, expect, it } from 'vitest';
import { auditDetails } from '#electron/signing/audit-details';
import { BOB, COW } from '#test/support/signer';

const encode = (signature, ...values) =>
  new Interface([`function ${signature}`]).encodeFunctionData(signature, values);

describe('what the audit log keeps', () => {
  const basics = { chain: '1', to: BOB, wei: '0', nonce: '0' };
  const nft = 'safeTransferFrom(address,address,uint256,bytes)';
  const balanceOf = 'balanceOf(address)';

  it.each([
    ['a payment', {}, {}],
    ['an unknown call', { data: '0x1234567890' }, { data: '5 bytes', method: '0x12345678' }],
    ['a creation', { to: null, data: '0x1234567890' }, { to: 'a new contract', data: '5 bytes' }],
    [
      'a call that is no token’s',
      { data: encode(balanceOf, BOB) },
      { data: '36 bytes', method: balanceOf },
    ],
    [
      'a token’s call, but for its bytes',
      { data: encode(nft, BOB, BOB, 7, '0xff') },
      { data: '196 bytes', method: nft, 'call.from': BOB, 'call.to': BOB, 'call.tokenId': '7' },
    ],
  ])('of %s', (_name, fields, more) => {
    const transaction = Transaction.from({ chainId: 1, to: BOB, ...fields });
    expect(auditDetails({ kind: 'transaction', transaction })).toEqual({ ...basics, ...more });
  });

  it('of a signed transaction includes its hash', async () => {
    const signed = Transaction.from(await COW.signTransaction({ chainId: 1, to: BOB }));
    const transaction = Transaction.from(signed.unsignedSerialized);
    const details = auditDetails({ kind: 'transaction', transaction }, signed.signature);
    expect(details).toEqual({ ...basics, hash: signed.hash });
  });

  it('of typed data is its plain fields, and no hash by which a secret could be tried', () => {
    const detailsOf = (name, ...fields) => {
      const Note = fields.map(([name, type]) => ({ name, type }));
      const message = Object.fromEntries(fields.map(([name, , value]) => [name, value]));
      const types = { EIP712Domain: [{ name: 'name', type: 'string' }], Note };
      const data = { types, primaryType: 'Note', domain: { name }, message };
      return auditDetails({ kind: 'typed-data', data });
    };
    const hash = expect.stringMatching(/^0x.{64}$/);
    expect(detailsOf('App', ['session', 'bytes32', id('a')], ['count', 'uint8', 2])).toEqual({
      ...{ type: 'Note', domain: 'App', 'message.count': '2', hash },
    });
    expect(detailsOf('pkt.red', ['secret', 'uint256', 7])).toEqual({
      ...{ type: 'Note', domain: 'pkt.red' },
    });
  });
});
