import { formatAmount, isUnlimited, type Currency } from './amount';
import type { Allowance, Asset, Preview, Rehearsal, TokenInfo } from './preview';

/** Past the whole supply of most tokens. */
const VAST = 2n ** 96n;

export const NO_CHANGES = 'Nothing was seen to leave or reach this account, apart from the fee.';
export const UNEXPLAINED = 'Such a change can grant a permission that is not shown here.';

function tokenAmount(amount: bigint, { symbol, decimals }: TokenInfo): string {
  if (decimals !== undefined) return formatAmount(amount, { symbol: symbol ?? 'tokens', decimals });
  return formatAmount(amount, { symbol: `base units of ${symbol ?? 'a token'}`, decimals: 0 });
}

const itemName = ({ symbol }: TokenInfo, id: bigint) => `${symbol ?? 'NFT'} #${id}`;

/** "1.5 PKT", "3 × ART #7". Exact, and with no sign. Show a token's address beside it. */
export function assetAmount(asset: Asset, amount: bigint, coin: Currency): string {
  const size = amount < 0n ? -amount : amount;
  switch (asset.kind) {
    case 'eth':
      return formatAmount(size, coin);
    case 'token':
      return tokenAmount(size, asset.token);
    case 'nft':
      return `${size === 1n ? '' : `${size} × `}${itemName(asset.token, asset.id)}`;
  }
}

interface Reach {
  text: string;
  sweeping: boolean;
}

/** What the spender can take, as "up to 5 PKT". It is `sweeping` if that is as good as everything. */
export function allowanceReach(allowance: Allowance): Reach {
  const { text, sweeping } = reachOf(allowance);
  return { text: allowance.through ? `${text}, through ${allowance.through}` : text, sweeping };
}

function reachOf({ token, scope }: Allowance): Reach {
  const name = token.symbol ?? 'tokens of this kind';
  const everything = { text: `all your ${name}, at any time`, sweeping: true };
  const nothing = { text: `none of your ${name}`, sweeping: false };
  switch (scope.kind) {
    case 'item':
      return { text: itemName(token, scope.id), sweeping: false };
    case 'collection':
      return scope.granted ? everything : nothing;
    case 'amount':
      if (isUnlimited(scope.amount)) return everything;
      if (scope.amount === 0n) return nothing;
      return { text: `up to ${tokenAmount(scope.amount, token)}`, sweeping: scope.amount > VAST };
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
