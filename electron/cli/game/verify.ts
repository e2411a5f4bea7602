import { PKT, formatAmount } from '#shared/amount';
import { HongbaoError, hasCode } from '#shared/errors';
import type { GameDomain } from '#shared/game/message';
import { MAX_TRANSCRIPT_FILE_BYTES, transcriptFromFile } from '#shared/game/transcript-file';
import { explainVerdict, type Verdict } from '#shared/game/verdict';
import { verifyTranscript } from '#shared/game/verifier';
import { PRACTICE_NETWORK } from '#shared/practice';
import { authenticate } from '../../chain/contracts/deployment';
import { verifyOnChain } from '../../chain/contracts/verifier';
import { readLimited } from '../../storage/files';
import { recoverSigner } from '../../support/secp256k1';
import { requireAddress } from '../addresses';
import type { CommandContext } from '../context';
import { namesNode, type NodeFlags } from '../node-options';
import { openChains, openNode } from '../open-chains';

export interface VerifyOptions extends NodeFlags {
  onChain?: boolean;
  verifier?: string;
}

export async function verify(
  context: CommandContext,
  file: string,
  options: VerifyOptions,
): Promise<void> {
  const transcript = await readTranscript(context, file);
  const local = verifyTranscript(transcript, recoverSigner);
  const { verdict, domain } = options.onChain
    ? await askContract(context, transcript, local.game?.domain, options)
    : { verdict: local.verdict, domain: local.game?.domain };

  const absent = { verdict: null, reason: null, index: null, loser: null, payouts: null };
  const where = { chainId: domain?.chainId ?? null, escrow: domain?.escrow ?? null };
  context.terminal.result({ ...absent, ...verdict, ...where }, linesOf(verdict, domain));
  if (verdict.verdict === 'invalid') process.exitCode = 1;
}

/** An empty or oversized file still gets its verdict, malformed, with the cause beside it. */
async function readTranscript({ terminal }: CommandContext, file: string): Promise<Uint8Array> {
  try {
    return transcriptFromFile(await readLimited(file, MAX_TRANSCRIPT_FILE_BYTES));
  } catch (error) {
    if (!hasCode(error, 'damaged', 'limit-exceeded')) throw error;
    terminal.say(error.message);
    return new Uint8Array();
  }
}

async function askContract(
  context: CommandContext,
  transcript: Uint8Array,
  domain: GameDomain | undefined,
  { verifier, ...node }: VerifyOptions,
) {
  const chains = openChains(context);
  if (!namesNode(node)) {
    const { deployment } = await (await chains.practice()).endpoints();
    return verifyOnChain(chains.networks.chain(PRACTICE_NETWORK), deployment.verifier, transcript);
  }
  const chain = await openNode(context, chains, node);
  if (verifier !== undefined)
    return verifyOnChain(chain, requireAddress(verifier, '--verifier'), transcript);
  if (domain?.chainId !== chain.network.chainId) {
    throw new HongbaoError(
      'invalid-input',
      'This game was not played on that chain. Name a contract with --verifier.',
    );
  }
  return verifyOnChain(chain, (await authenticate(chain, domain.escrow)).verifier, transcript);
}

function linesOf(verdict: Verdict, domain: GameDomain | undefined): string[] {
  const name = verdict.verdict === 'invalid' ? `invalid (${verdict.reason})` : verdict.verdict;
  const payouts = verdict.verdict === 'settled' ? verdict.payouts : [];
  const loser = verdict.verdict === 'settled' ? verdict.loser : undefined;
  return [
    `${name}: ${explainVerdict(verdict)}`,
    ...(domain ? [`  chain ${domain.chainId}, escrow ${domain.escrow}`] : []),
    ...payouts.map(
      (payout, seat) =>
        `  seat ${seat}  ${formatAmount(payout, PKT)}${seat === loser ? '  (loser)' : ''}`,
    ),
  ];
}
