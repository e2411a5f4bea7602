import { useState } from 'react';
import type { KnownNetwork } from '#shared/known-networks';
import { Button } from '../ui/Button';
import { FoundNodeForm, KnownNetworkForm, NodeUrlForm, type FoundNode } from './AddForms';

interface NetworkOfferProps {
  /** A chain that has no name can only be reached through a node of the user's own. */
  known: KnownNetwork | undefined;
  submitLabel: string;
  onAdded?: () => void;
}

/** Adds the network that an invite needs. */
export function NetworkOffer({ known, submitLabel, onAdded = () => undefined }: NetworkOfferProps) {
  const [wantsOwnNode, setWantsOwnNode] = useState(false);
  const [found, setFound] = useState<FoundNode>();
  if (found) return <FoundNodeForm node={found} onAdded={onAdded} />;
  if (wantsOwnNode || !known) return <NodeUrlForm onFound={setFound} />;
  const { name, coin, isForTesting } = known;
  return (
    <>
      <p>
        You have not added {name} yet.{' '}
        {isForTesting ? 'It is a test network.' : `Its fees are paid in real ${coin.symbol}.`}
      </p>
      <KnownNetworkForm known={known} submitLabel={submitLabel} onAdded={onAdded} />
      <Button onClick={() => setWantsOwnNode(true)}>Use my own node instead</Button>
    </>
  );
}
