import { ETH, formatAmount } from './amount';
import type { Allowance, Asset, Preview, Rehearsal, TokenInfo } from './preview';

/** Past any real supply. Permit2 and some tokens keep allowances in 160 or 96 bits. */
const NO_LIMIT = 2n ** 96n - 1n;

export const NO_CHANGES = 'Nothing was seen to leave or arrive, apart from the fee.';

function tokenAmount(amount: bigint, { symbol, decimals }: TokenInfo): string {
  if (decimals !== undefined) return formatAmount(amount, { symbol: symbol ?? 'tokens', decimals });
  return formatAmount(amount, { symbol: `base units of ${symbol ?? 'a token'}`, decimals: 0 });
}

const itemName = ({ symbol }: TokenInfo, id: bigint) => `${symbol ?? 'NFT'} #${id}`;

/** "1.5 PKT", "3 × ART #7". Exact, and with no sign. Show a token's address beside it. */
export function assetAmount(asset: Asset, amount: bigint): string {
  const size = amount < 0n ? -amount : amount;
  switch (asset.kind) {
    case 'eth':
      return formatAmount(size, ETH);
    case 'token':
      return tokenAmount(size, asset.token);
    case 'nft':
      return `${size === 1n ? '' : `${size} × `}${itemName(asset.token, asset.id)}`;
  }
}

/** What the spender can take, as "up to 5 PKT". It is `sweeping` if that is everything. */
export function allowanceReach({ token, scope }: Allowance): { text: string; sweeping: boolean } {
  const name = token.symbol ?? 'tokens of this kind';
  const everything = { text: `all your ${name}, at any time`, sweeping: true };
  const nothing = { text: `none of your ${name}`, sweeping: false };
  switch (scope.kind) {
    case 'item':
      return { text: itemName(token, scope.id), sweeping: false };
    case 'collection':
      return scope.granted ? everything : nothing;
    case 'amount':
      if (scope.amount >= NO_LIMIT) return everything;
      if (scope.amount === 0n) return nothing;
      return { text: `up to ${tokenAmount(scope.amount, token)}`, sweeping: false };
  }
}

/** What to say first about a preview that is anything but a clean run. */
export function problemOf(preview: Preview): { headline: string; detail: string } | undefined {
  switch (preview.kind) {
    case 'unavailable':
      return {
        headline: 'Not previewed: what this would do is unknown.',
        detail: preview.reason,
      };
    case 'invalid':
      return { headline: 'The network would not accept this now.', detail: preview.reason };
    case 'ran':
      if (preview.failure === undefined) return undefined;
      return { headline: 'This would fail, and still cost its fee.', detail: preview.failure };
  }
}

export const gasText = (gas: bigint) => `${gas.toLocaleString('en-US')} gas`;

export function caveatOf({ block }: Rehearsal): string {
  return (
    `A trial on this computer at block ${block.toLocaleString('en-US')}, not a promise: ` +
    'the chain can change first, and a token can misreport its name and balances.'
  );
}
