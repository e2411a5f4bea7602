import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import solc from 'solc';
import * as z from 'zod';
import { SetupError, packageFile, projectRoot } from './shell.js';
import { filesBelow } from './stamp.js';

// The escrow needs the IR pipeline to meet its gas limits. The token and the verifier must keep the
// code that the other pipeline gives them.
const RUNS = [
  { viaIR: true, names: ['PacketEscrow'] },
  {
    viaIR: false,
    names: ['PacketDeployer', 'PacketEscrowDeployer', 'PacketToken', 'PacketVerify'],
  },
];

// Wallets recognise a deployment by its creation code, and any change here changes that code.
const SETTINGS = {
  // The oldest version that OpenZeppelin compiles for. The common rollups run it.
  evmVersion: 'cancun',
  optimizer: { enabled: true, runs: 10_000 },
  // The metadata hash covers comments and file names, which do not change what the code does.
  metadata: { appendCBOR: false, bytecodeHash: 'none' },
};

const outputSchema = z.object({
  errors: z
    .array(
      z.object({
        severity: z.string(),
        formattedMessage: z.string(),
        sourceLocation: z.object({ file: z.string() }).optional(),
      }),
    )
    .default([]),
  contracts: z
    .record(
      z.string(),
      z.record(
        z.string(),
        z.object({
          abi: z.array(z.unknown()),
          evm: z.object({ bytecode: z.object({ object: z.string() }) }),
        }),
      ),
    )
    .default({}),
});

/** @param {string} name */
const sourceOf = (name) => `contracts/${name}.sol`;

/** @param {string} file */
const readSource = (file) => readFileSync(file, 'utf8').replaceAll('\r\n', '\n');

/** @param {string} path */
function readImport(path) {
  try {
    return { contents: readSource(packageFile(path)) };
  } catch {
    return { error: 'It is neither in contracts/ nor in an installed package.' };
  }
}

/**
 * Sources are named relative to the project, so the checkout's place leaves no trace.
 * @param {(typeof RUNS)[number]} run
 */
function runCompiler({ viaIR, names }) {
  const files = filesBelow('contracts').filter((file) => file.endsWith('.sol'));
  const sources = Object.fromEntries(
    files.map((file) => [file, { content: readSource(join(projectRoot, file)) }]),
  );
  const outputSelection = Object.fromEntries(
    names.map((name) => [sourceOf(name), { [name]: ['abi', 'evm.bytecode.object'] }]),
  );
  const input = {
    language: 'Solidity',
    sources,
    settings: { ...SETTINGS, viaIR, outputSelection },
  };
  /** @type {{ compile(input: string, callbacks: { import: typeof readImport }): string }} */
  const compiler = solc;
  return outputSchema.parse(
    JSON.parse(compiler.compile(JSON.stringify(input), { import: readImport })),
  );
}

/** @param {(typeof RUNS)[number]} run */
function artifactsOf(run) {
  const { errors, contracts } = runCompiler(run);
  const problems = errors.filter(({ severity, sourceLocation }) => {
    const inLibrary = sourceLocation && !sourceLocation.file.startsWith('contracts/');
    return severity === 'error' || (severity === 'warning' && !inLibrary);
  });
  if (problems.length > 0) {
    const details = problems.map(({ formattedMessage }) => formattedMessage).join('');
    throw new SetupError(`The contracts do not compile cleanly.\n\n${details.trimEnd()}`);
  }

  return run.names.map((name) => {
    const contract = contracts[sourceOf(name)]?.[name];
    if (!contract) throw new SetupError(`${sourceOf(name)} does not define ${name}.`);
    return { name, abi: contract.abi, bytecode: `0x${contract.evm.bytecode.object}` };
  });
}

/** Writes each contract's ABI and creation code to contracts/artifacts/. */
export function compileContracts() {
  const artifacts = RUNS.flatMap(artifactsOf);
  const folder = join(projectRoot, 'contracts/artifacts');
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  for (const { name, ...artifact } of artifacts) {
    writeFileSync(join(folder, `${name}.json`), `${JSON.stringify(artifact, null, 2)}\n`);
  }
}
