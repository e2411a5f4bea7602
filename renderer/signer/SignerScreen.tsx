import { useRead } from '../ipc/hooks';
import { Loaded } from '../ui/Placeholder';
import { Screen } from '../ui/Screen';
import { AuditLog } from './AuditLog';
import { Passwords } from './Passwords';
import { RulesCard } from './RulesCard';
import { SignerSwitch } from './SignerSwitch';

export function SignerScreen() {
  // Also by the clock, since a rules file can be edited at any time.
  const secrets = useRead('signerSecrets', undefined, { on: ['signer'], everyMs: 3000 });
  return (
    <Screen
      title="Signer"
      subtitle="Other programs ask, you or your rules decide, and everything goes on record."
    >
      <SignerSwitch />
      <Loaded
        query={secrets}
        busy="One moment…"
        failed="Your rules and passwords could not be read"
      >
        {(view) => (
          <>
            <RulesCard secrets={view} />
            <Passwords secrets={view} />
          </>
        )}
      </Loaded>
      <AuditLog />
    </Screen>
  );
}
