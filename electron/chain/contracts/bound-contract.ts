import { Interface, Result, type InterfaceAbi, type ParamType } from 'ethers';
import * as z from 'zod';
import { HongbaoError } from '#shared/errors';
import type { Address, Hex } from '#shared/primitives';
import type { Call, ChainLog, ChainReader, LogFilter } from '../reader';

/** A Solidity integer that is known to be small. */
export const smallNumberSchema = z.bigint().transform(Number).pipe(z.int());

/** ethers decodes arrays and structs alike to a `Result`. Schemas want arrays and objects. */
function plainValue(type: ParamType, value: unknown): unknown {
  if (!(value instanceof Result)) return value;
  if (type.isTuple()) return plainStruct(type.components, value);
  return value.map((item) => plainValue(type.arrayChildren ?? type, item));
}

function plainStruct(members: readonly ParamType[], values: Result): Record<string, unknown> {
  return Object.fromEntries(members.map((type, i) => [type.name, plainValue(type, values[i])]));
}

/** One contract at one address. Whatever the node answers for it is checked against a schema. */
export class BoundContract {
  readonly #abi: Interface;

  constructor(
    private readonly reader: ChainReader,
    private readonly address: Address,
    private readonly name: string,
    abi: InterfaceAbi,
  ) {
    this.#abi = Interface.from(abi);
  }

  call(method: string, ...args: unknown[]): Call {
    return { to: this.address, data: this.#abi.encodeFunctionData(method, args) };
  }

  /** The one value that a view returns. */
  read<T>(schema: z.ZodType<T>, method: string, ...args: unknown[]): Promise<T> {
    return this.readAt(undefined, schema, method, ...args);
  }

  async readAt<T>(
    blockNumber: number | undefined,
    schema: z.ZodType<T>,
    method: string,
    ...args: unknown[]
  ): Promise<T> {
    const answer = await this.reader.call(this.call(method, ...args), blockNumber);
    return this.#checked(schema, () => {
      const [output] = this.#abi.getFunction(method)?.outputs ?? [];
      return output && plainValue(output, this.#abi.decodeFunctionResult(method, answer)[0]);
    });
  }

  /** Matches any of these events whose first indexed argument is `topic`. */
  filter(events: string[], topic: Hex): LogFilter {
    const kinds = events.flatMap((name) => this.#abi.getEvent(name)?.topicHash ?? []);
    return { address: this.address, topics: [kinds, [topic]] };
  }

  /** A log's arguments, and its `name`. */
  event<T>(schema: z.ZodType<T>, log: ChainLog): T {
    return this.#checked(schema, () => {
      const parsed = this.#abi.parseLog(log);
      return parsed && { name: parsed.name, ...plainStruct(parsed.fragment.inputs, parsed.args) };
    });
  }

  #checked<T>(schema: z.ZodType<T>, decode: () => unknown): T {
    try {
      return schema.parse(decode());
    } catch (cause) {
      const message = `${this.address} does not answer as a ${this.name} does. Check the address and the network.`;
      throw new HongbaoError('untrusted-contract', message, { cause });
    }
  }
}
