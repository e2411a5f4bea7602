import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Interface, getAddress } from 'ethers';
import solc from 'solc';

const read = (path) => readFileSync(createRequire(import.meta.url).resolve(path), 'utf8');

/** Compiles Playground.sol. Gives a function that deploys one of its contracts. */
export function compilePlayground(node) {
  const input = {
    language: 'Solidity',
    sources: { playground: { content: read('./Playground.sol') } },
    settings: {
      evmVersion: 'cancun',
      outputSelection: { playground: { '*': ['abi', 'evm.bytecode.object'] } },
    },
  };
  const callbacks = { import: (path) => ({ contents: read(path) }) };
  const { contracts, errors } = JSON.parse(solc.compile(JSON.stringify(input), callbacks));
  if (!contracts) throw new Error(errors.map((error) => error.formattedMessage).join(''));

  return async (name, from) => {
    const { abi, evm } = contracts.playground[name];
    const creation = `0x${evm.bytecode.object}`;
    const to = getAddress((await node.send(from, { data: creation })).contractAddress);
    const coder = new Interface(abi);
    const call = (method, ...values) => ({ to, data: coder.encodeFunctionData(method, values) });
    return { address: to, creation, call };
  };
}
