import { HongbaoError } from '#shared/errors';
import { SEATS } from '#shared/game/rules';
import { nameSchema } from '#shared/party/schemas';
import type { PartyView, Person } from '#shared/party/view';
import { firstIssue } from '#shared/primitives';
import { shorten } from '#shared/text';
import type * as z from 'zod';
import { partyViewOf } from '../../party/view';
import type { Visit } from '../../party/visit';
import type { Terminal } from '../terminal';

/** A flag's text, as the party would take it. */
export function typedText(schema: z.ZodType<string>, text: string, flag: string): string {
  const { data, error } = schema.safeParse(text);
  if (error) throw new HongbaoError('invalid-input', `${flag} will not do: ${firstIssue(error)}.`);
  return data;
}

export const typedName = (name: string) => typedText(nameSchema, name, '--name');

const labelOf = ({ name, address, isYou, isBot, isContact }: Person) =>
  isYou
    ? 'you'
    : `${isContact ? name : `“${name}”`} (${isBot ? 'the host’s bot' : shorten(address)})`;

function statusOf({ stage, seats }: PartyView): string | undefined {
  if (stage === 'at-door') return 'Waiting for the host to let you in.';
  if (stage === 'gathering')
    return `${seats.length} of ${SEATS} seats taken: ${seats.map(labelOf).join(', ') || 'none'}.`;
  const isWatching = stage === 'playing' && !seats.some(({ isYou }) => isYou);
  return isWatching ? 'Five others are playing. You get a seat in turn.' : undefined;
}

/** Says how the room stands, each time that changes. Gives a way to ask what people are called. */
export function narrate(terminal: Terminal, visit: Visit, contacts: Record<string, string>) {
  let said: (string | undefined)[] = [];
  visit.changed.subscribe(() => {
    const view = partyViewOf(visit, { contacts });
    const lines = [statusOf(view), view.problem && `! ${view.problem}`];
    terminal.say(...lines.filter((line, at): line is string => !!line && line !== said[at]));
    said = lines;
  });
  return (): Record<string, string> => {
    const given = visit.room?.people.map(({ address, name }) => [address, `“${name}”`] as const);
    return { ...Object.fromEntries(given ?? []), ...contacts };
  };
}
