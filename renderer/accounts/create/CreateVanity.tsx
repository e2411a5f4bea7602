import { useState } from 'react';
import { toFailure } from '#shared/errors';
import { expectedTries, parseVanityPattern, type VanityWish } from '#shared/keys/vanity';
import { counted, formatDuration } from '#shared/text';
import { useAction, useRead } from '../../ipc/hooks';
import { Fact, Facts } from '../../ui/Facts';
import { Checkbox, TextField } from '../../ui/Field';
import { PROGRESS_MS, Working } from '../Working';
import { NewKeyForm } from './CreateAccountForm';

function effortOf(wish: VanityWish): { hint?: string; problem?: string } {
  if (!wish.prefix && !wish.suffix) return { hint: 'Digits 0 to 9 and letters a to f.' };
  try {
    return { hint: `About ${counted(expectedTries(parseVanityPattern(wish)), 'key')} to try.` };
  } catch (error) {
    return { problem: toFailure(error).message };
  }
}

function Search() {
  const { data } = useRead('vanityProgress', undefined, { on: [], everyMs: PROGRESS_MS });
  return (
    <Working label="Searching for your address…" done={data?.chance} cancel="cancelVanity">
      {data && (
        <Facts>
          <Fact label="Tried">{counted(data.tried, 'key')}</Fact>
          <Fact label="Speed">{counted(Math.round(data.perSecond), 'key')} a second</Fact>
          <Fact label="Average wait">{formatDuration(Math.ceil(data.expectedSeconds))}</Fact>
          <Fact label="Chance by now">{Math.floor(data.chance * 100)}%</Fact>
        </Facts>
      )}
    </Working>
  );
}

export function CreateVanity({ onCreated }: { onCreated: () => void }) {
  const [wish, setWish] = useState({ prefix: '', suffix: '', matchCase: false });
  const create = useAction('createVanityAccount');
  return (
    <>
      {create.isPending && <Search />}
      {/* Hidden, not removed, so that a cancelled search keeps what was typed. */}
      <div className={create.isPending ? undefined : 'stack'} hidden={create.isPending}>
        <div className="side-by-side">
          <TextField
            label="Starts with"
            placeholder="cafe"
            maxLength={20}
            {...effortOf(wish)}
            value={wish.prefix}
            onChange={(prefix) => setWish({ ...wish, prefix })}
          />
          <TextField
            label="Ends with"
            placeholder="888"
            maxLength={20}
            value={wish.suffix}
            onChange={(suffix) => setWish({ ...wish, suffix })}
          />
        </div>
        <Checkbox
          label="Match capital letters too"
          checked={wish.matchCase}
          onChange={(matchCase) => setWish({ ...wish, matchCase })}
        />
        <NewKeyForm
          submit="Start searching"
          state={create}
          onSubmit={(key) => create.mutate({ ...key, wish }, { onSuccess: onCreated })}
        />
      </div>
    </>
  );
}
