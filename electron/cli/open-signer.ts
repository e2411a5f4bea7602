import { createKeyServices } from '../services/keys';
import { createSigningServices } from '../services/signing';
import type { CommandContext } from './context';

export async function openSigner(context: CommandContext) {
  const { dataFolder, approver, flags } = context;
  const { manager, labels } = createKeyServices({ dataFolder, keyFolder: flags.keystore });
  context.defer(() => manager.stop());
  await manager.start();
  return { manager, labels, ...createSigningServices({ dataFolder, manager, approver, labels }) };
}
