import { useRead } from '../ipc/hooks';
import { SignerSwitch } from '../signer/SignerSwitch';
import { Fact, Facts } from '../ui/Facts';
import { Screen } from '../ui/Screen';
import { GuardSettings } from './GuardSettings';
import { KeySettings } from './KeySettings';
import { LossLimitSettings } from './LossLimitSettings';
import { NetworkSettings } from './NetworkSettings';
import { PartySettings } from './PartySettings';

export function SettingsScreen() {
  const { data: info } = useRead('appInfo', undefined, { on: [] });
  return (
    <Screen title="Settings">
      <NetworkSettings />
      <KeySettings />
      <GuardSettings />
      <PartySettings />
      <LossLimitSettings />
      <SignerSwitch />
      <section className="card stack tight" aria-labelledby="about">
        <h2 id="about">About</h2>
        <Facts>
          <Fact label="Version">{info?.version}</Fact>
          <Fact label="Data folder">
            <code>{info?.dataFolder}</code>
          </Fact>
          <Fact label="Contracts">Unaudited. Stake only what you can afford to lose.</Fact>
        </Facts>
      </section>
    </Screen>
  );
}
