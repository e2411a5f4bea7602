import type { Common } from '@ethereumjs/common';
import { getActivePrecompiles, type CustomPrecompile, type PrecompileInput } from '@ethereumjs/evm';
import type { KZG } from '@ethereumjs/util';
import { loadKzg } from '../../support/kzg';
import { addressIn, addressOf } from './bytes';

const POINT_EVALUATION = addressIn(0x0an);

function notLoaded(): never {
  throw new TypeError('KZG was used before it was loaded.');
}

/** The library wants one before it reads a blob transaction, though running one never uses it. */
export const UNLOADED_KZG: KZG = {
  blobToKzgCommitment: notLoaded,
  computeBlobProof: notLoaded,
  verifyProof: notLoaded,
  verifyBlobProofBatch: notLoaded,
  computeCells: notLoaded,
  computeCellsAndProofs: notLoaded,
  recoverCellsAndProofs: notLoaded,
  verifyCellKzgProofBatch: notLoaded,
};

/** The library's own precompile 0x0a, in forks that have it, loading KZG at its first call. */
export function lazyPointEvaluation(common: Common): CustomPrecompile[] {
  const evaluate = getActivePrecompiles(common).get(POINT_EVALUATION.slice(2));
  if (!evaluate) return [];
  const loadAndEvaluate = async (input: PrecompileInput) => {
    const { customCrypto } = input.common;
    if (customCrypto.kzg === UNLOADED_KZG) customCrypto.kzg = await loadKzg();
    return evaluate(input);
  };
  return [{ address: addressOf(POINT_EVALUATION), function: loadAndEvaluate }];
}
