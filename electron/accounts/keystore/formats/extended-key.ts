import { KeyTree } from '../../phrases/key-tree';
import { plainSource, type Source } from './source';

/** BIP-32's xprv and xpub. */
export function readExtendedKey(text: string): Source | undefined {
  if (!/^x(prv|pub)\w{20,}$/i.test(text)) return undefined;
  const tree = KeyTree.fromExtendedKey(text);
  const { firstPath } = tree;
  const address = tree.addressAt(firstPath);
  const warnings = tree.isMaster || tree.isLeaf ? [] : [`This key is taken to be ${tree.path}.`];

  if (text.startsWith('xpub')) {
    return {
      format: 'xpub',
      needs: [],
      address,
      warnings,
      open: () => ({ kind: 'xpub', xpub: text }),
    };
  }
  if (tree.isLeaf) return plainSource('xprv', () => tree.keyAt(firstPath));
  const seed = { kind: 'xprv', xprv: text } as const;
  return {
    format: 'xprv',
    needs: ['newPassword'],
    address,
    warnings,
    open: () => ({ kind: 'seed', seed }),
  };
}
