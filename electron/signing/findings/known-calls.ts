import { FunctionFragment, Interface } from 'ethers';
import escrow from '#artifacts/PacketEscrow' with { type: 'json' };
import token from '#artifacts/PacketToken' with { type: 'json' };
import verifier from '#artifacts/PacketVerify' with { type: 'json' };
import type { Hex } from '#shared/primitives';

/** ERC-20, -2612, -721, -1155 and -4626, wrapped ether, DAI's permit and Permit2's allowance. */
const TOKEN_METHODS = [
  'transfer(address to, uint256 amount)',
  'transferFrom(address from, address to, uint256 amount)',
  'approve(address spender, uint256 amount)',
  'increaseAllowance(address spender, uint256 amount)',
  'decreaseAllowance(address spender, uint256 amount)',
  'permit(address owner, address spender, uint256 amount, uint256 deadline, uint8 v, bytes32 r, bytes32 s)',
  'permit(address owner, address spender, uint256 nonce, uint256 expiry, bool approved, uint8 v, bytes32 r, bytes32 s)',
  'approve(address token, address spender, uint160 amount, uint48 expiration)',
  'setApprovalForAll(address operator, bool approved)',
  'safeTransferFrom(address from, address to, uint256 tokenId)',
  'safeTransferFrom(address from, address to, uint256 tokenId, bytes data)',
  'safeTransferFrom(address from, address to, uint256 tokenId, uint256 count, bytes data)',
  'safeBatchTransferFrom(address from, address to, uint256[] tokenIds, uint256[] counts, bytes data)',
  'deposit()',
  'withdraw(uint256 amount)',
  'deposit(uint256 assets, address receiver)',
  'mint(uint256 shares, address receiver)',
  'withdraw(uint256 assets, address receiver, address owner)',
  'redeem(uint256 shares, address receiver, address owner)',
];

type Table = Map<string, FunctionFragment>;
const tableOf = (methods: FunctionFragment[]): Table =>
  new Map(methods.map((method) => [method.selector, method]));

/** Made at the first use, to keep it out of start-up. */
let tables: { tokens: Table; game: Table } | undefined;

function known() {
  return (tables ??= {
    tokens: tableOf(TOKEN_METHODS.map((signature) => FunctionFragment.from(signature))),
    game: tableOf(
      [escrow, token, verifier]
        .flatMap(({ abi }) => Interface.from(abi).fragments)
        .filter((fragment) => fragment instanceof FunctionFragment),
    ),
  });
}

export const selectorOf = (data: Hex) => data.slice(0, 10);

export function isTokenCall(data: Hex): boolean {
  return known().tokens.has(selectorOf(data));
}

export function knownMethod(data: Hex): FunctionFragment | undefined {
  return known().tokens.get(selectorOf(data)) ?? known().game.get(selectorOf(data));
}
