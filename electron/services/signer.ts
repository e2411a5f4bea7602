import { toFailure } from '#shared/errors';
import type { SignerView } from '#shared/ipc/signer';
import { SignerSwitch } from '../rpc/switch';
import { ChosenRules } from '../rules/chosen-rules';
import type { RuleNotices } from '../rules/ruleset';
import { VaultKeeper } from '../vault/keeper';
import { signerFolderIn, vaultPlace } from '../vault/vault';
import type { DesktopServices } from './desktop';

const NOTICES_KEPT = 20;

/** The app's part as the signer for other programs. */
export async function startSignerServices(services: DesktopServices, onChange: () => void) {
  const { keys, signer, sender, audit, remembered, chains, options } = services;
  const { approver } = options;
  const folder = signerFolderIn(options.dataFolder);

  let recent: SignerView['notices'] = [];
  const notices: RuleNotices = (level, text) => {
    recent = [{ id: (recent[0]?.id ?? 0) + 1, level, text }, ...recent].slice(0, NOTICES_KEPT);
    onChange();
  };
  const report = (error: unknown) => notices('error', toFailure(error).message);

  const keeper = new VaultKeeper(vaultPlace(folder), keys.keystore, remembered);
  const chosen = new ChosenRules(folder, { keeper, approver, audit, notices });
  const venue = async () => {
    const chain = await chains.networks.current();
    return { chain, network: chain.network };
  };
  const desk = {
    keys,
    signer,
    sender,
    venue,
    frontend: { approverFor: () => approver, notices },
    vault: () => keeper.vault,
    rules: () => chosen.rules,
  };
  const endpoints = new SignerSwitch(folder, desk, audit);

  keeper.changed.subscribe(() => void chosen.refresh().catch(report));
  for (const { changed } of [chosen, endpoints, remembered]) changed.subscribe(onChange);
  services.onStop(async () => {
    await endpoints.stop();
    await chosen.close();
  });

  // Before anyone can call, so that the first request already meets the rules.
  await keeper
    .openIfRemembered()
    .then(() => chosen.refresh())
    .catch(report);
  await endpoints.start();
  return { endpoints, keeper, chosen, notices: () => recent };
}

export type SignerServices = Awaited<ReturnType<typeof startSignerServices>>;
