import { Message, type EVM, type EVMError, type EVMResult } from '@ethereumjs/evm';
import { bigIntToBytes, bytesToHex, generateAddress, generateAddress2 } from '@ethereumjs/util';
import type { FrameType } from '#shared/preview';
import { NO_BYTES, addressIn } from './bytes';
import { REVERTED, type FrameObserver, type FrameStart } from './frames';

const JUMPDEST = 0x5b;
const SELFDESTRUCT = 0xff;
const CALL_STIPEND = 2300n;
const MAX_DEPTH = 1024;

/** The opcodes that open a frame, with the places of their operands from the top of the stack. */
const OPENERS: { code: number; type: FrameType; to?: number; value?: number; input: number }[] = [
  { code: 0xf0, type: 'CREATE', value: 0, input: 1 },
  { code: 0xf1, type: 'CALL', to: 1, value: 2, input: 3 },
  { code: 0xf2, type: 'CALLCODE', to: 1, value: 2, input: 3 },
  { code: 0xf4, type: 'DELEGATECALL', to: 1, input: 2 },
  { code: 0xf5, type: 'CREATE2', value: 0, input: 1 },
  { code: 0xfa, type: 'STATICCALL', to: 1, input: 2 },
];

/** geth's words, where the library's differ. */
const GETH_ERRORS: Record<string, string> = {
  revert: REVERTED,
  'invalid JUMP': 'invalid jump destination',
  'static state change': 'write protection',
  'create collision': 'contract address collision',
  'invalid bytecode deployed': 'invalid code: must not begin with 0xef',
  'code size to deposit exceeds maximum code size': 'max code size exceeded',
  'initcode exceeds max initcode size': 'max initcode size exceeded',
  'kzg commitment does not match versioned hash': 'mismatched versioned hash',
  'kzg proof invalid': 'error verifying kzg proof',
};

const wordsFor = ({ error }: EVMError) => GETH_ERRORS[error] ?? error;

/**
 * Reports an EVM's frames as geth does. The library's own events lack the opcode that opened a
 * frame, self-destructs, and calls refused before they start. Its step event shows those, but copies
 * all memory at every step, so a few entries of its opcode table are wrapped instead.
 */
export class FrameWatch {
  observer?: FrameObserver | undefined;
  /** The gas that the call opcode now being priced will hand on. */
  forwardedGas = 0n;
  readonly #opcodes: EVM['_opcodeMap'];
  #opener: FrameType = 'CALL';
  #entered = 0;

  /** Every loop passes through `onLoop`, which can throw to end the run. */
  constructor(
    private readonly evm: EVM,
    onLoop?: () => void,
  ) {
    this.#opcodes = evm['_opcodeMap'];
    for (const opener of OPENERS) this.#watchOpener(opener);
    this.#watchSelfDestruct();
    const jumpDestination = this.#opcodes[JUMPDEST];
    if (jumpDestination && onLoop) jumpDestination.opHandler = onLoop;

    const runCall = evm.runCall.bind(evm);
    evm.runCall = async (options) => {
      if (!this.observer) return runCall(options);
      const message = options.message ?? new Message({ gasLimit: 0n, ...options });
      return this.#inFrame(await this.#startOf(message), () => runCall(options));
    };
    const interpret = evm['runInterpreter'].bind(evm);
    evm['runInterpreter'] = async (message, options) => {
      const result = await interpret(message, options);
      if (result.exceptionError) this.observer?.fault?.(wordsFor(result.exceptionError));
      return result;
    };
  }

  async #startOf(message: Message): Promise<FrameStart> {
    const { caller, to, salt, value, gasLimit: gas, data: input } = message;
    if (to) {
      const type = message.depth === 0 ? 'CALL' : this.#opener;
      const from = (message.delegatecall ? to : caller).toString();
      const sent = type === 'STATICCALL' ? undefined : value;
      return { type, from, to: message.codeAddress.toString(), value: sent, gas, input };
    }
    // By now the creator's nonce has been raised.
    const { nonce = 1n } = (await this.evm.stateManager.getAccount(caller)) ?? {};
    const created = salt
      ? generateAddress2(caller.bytes, salt, input)
      : generateAddress(caller.bytes, bigIntToBytes(nonce - 1n));
    const type = salt ? 'CREATE2' : 'CREATE';
    return { type, from: caller.toString(), to: bytesToHex(created), value, gas, input };
  }

  async #inFrame(start: FrameStart, execute: () => Promise<EVMResult>): Promise<EVMResult> {
    this.#entered++;
    this.observer?.enter(start);
    const result = await execute();
    const { executionGasUsed: gasUsed, returnValue, exceptionError } = result.execResult;
    const error = exceptionError && wordsFor(exceptionError);
    const output = !error || error === REVERTED ? returnValue : NO_BYTES;
    this.observer?.exit({ gasUsed, output, error });
    return result;
  }

  #watchOpener({ code, type, ...at }: (typeof OPENERS)[number]): void {
    const entry = this.#opcodes[code];
    if (!entry || entry.opcodeInfo.isInvalid) return;
    const { gasHandler, opHandler } = entry;

    entry.gasHandler = async (run, fixedGas, common) => {
      const cost = await gasHandler(run, fixedGas, common);
      this.forwardedGas = at.to === undefined ? 0n : (run.messageGasLimit ?? 0n);
      return cost;
    };

    entry.opHandler = async (run: Parameters<typeof opHandler>[0]) => {
      const operands = run.stack.peek(at.input + 2);
      const gas = run.messageGasLimit ?? 0n;
      const entered = this.#entered;
      this.#opener = type;
      await opHandler(run, this.evm.common);
      if (this.#entered > entered || !this.observer) return;

      const operand = (place?: number) => (place === undefined ? 0n : (operands[place] ?? 0n));
      const [value, size] = [operand(at.value), Number(operand(at.input + 1))];
      this.observer.enter({
        type,
        from: run.env.address.toString(),
        to: addressIn(operand(at.to)),
        value: type === 'STATICCALL' ? undefined : value,
        gas: at.to !== undefined && value > 0n ? gas + CALL_STIPEND : gas,
        input: size > 0 ? run.memory.read(Number(operand(at.input)), size) : NO_BYTES,
      });
      const error = whyRefused(run.env.depth, value > run.env.contract.balance);
      this.observer.exit({ gasUsed: 0n, output: NO_BYTES, error });
    };
  }

  #watchSelfDestruct(): void {
    const entry = this.#opcodes[SELFDESTRUCT];
    if (!entry) return;
    const { opHandler } = entry;
    entry.opHandler = async (run: Parameters<typeof opHandler>[0]) => {
      const [heir = 0n] = run.stack.peek(1);
      this.observer?.enter({
        type: 'SELFDESTRUCT',
        from: run.env.address.toString(),
        to: addressIn(heir),
        value: run.env.contract.balance,
        gas: 0n,
        input: NO_BYTES,
      });
      this.observer?.exit({ gasUsed: 0n, output: NO_BYTES });
      await opHandler(run, this.evm.common);
    };
  }
}

function whyRefused(depth: number, lacksFunds: boolean): string {
  if (depth >= MAX_DEPTH) return 'max call depth exceeded';
  return lacksFunds ? 'insufficient balance for transfer' : 'contract address collision';
}
