import './networks.css';
import { useState } from 'react';
import { notYetAdded, type KnownNetwork } from '#shared/known-networks';
import type { Network } from '#shared/network';
import { Dialog } from '../ui/Dialog';
import { Choices } from '../ui/Field';
import { FoundNodeForm, KnownNetworkForm, NodeUrlForm, type FoundNode } from './AddForms';

const OWN_NODE = { value: 'own', title: 'Your own node', note: 'Any EVM chain, by a node’s URL' };

function optionOf({ slug, name, coin, isForTesting }: KnownNetwork) {
  const note = isForTesting ? 'Test network' : `Fees in ${coin.symbol}`;
  return { value: slug, title: name, note };
}

export function AddNetworkDialog({ added, onClose }: { added: Network[]; onClose: () => void }) {
  // As of opening, so that the form outlives the adding of its own network.
  const [offered] = useState(() => notYetAdded(added));
  const [choice, choose] = useState(
    offered.find(({ isForTesting }) => isForTesting)?.slug ?? OWN_NODE.value,
  );
  const [found, setFound] = useState<FoundNode>();
  const known = offered.find(({ slug }) => slug === choice);
  return (
    <Dialog title="Add a network" onClose={onClose}>
      {found ? (
        <FoundNodeForm node={found} onAdded={onClose} />
      ) : (
        <>
          <div className="network-choices">
            <Choices
              label="Which one?"
              options={[...offered.map(optionOf), OWN_NODE]}
              value={choice}
              onChange={choose}
            />
          </div>
          {known ? (
            <KnownNetworkForm
              key={known.slug}
              known={known}
              submitLabel={`Add ${known.name} and switch to it`}
              onAdded={onClose}
            />
          ) : (
            <NodeUrlForm onFound={setFound} />
          )}
        </>
      )}
    </Dialog>
  );
}
