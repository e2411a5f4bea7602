import { createRequire } from 'node:module';
import { HongbaoError } from '#shared/errors';

/** The native program itself. The package's own launcher would put a Node process in between. */
export function anvilBinary(): string {
  const { platform, arch } = process;
  const target = `${platform}-${arch === 'x64' ? 'amd64' : arch}`;
  const file = platform === 'win32' ? 'anvil.exe' : 'anvil';
  try {
    const path = createRequire(import.meta.url).resolve(`@foundry-rs/anvil-${target}/bin/${file}`);
    // Only Electron sees into a packaged app's archive. The system needs the real file beside it.
    return path.replace(/\bapp\.asar(?=[\\/]node_modules[\\/])/, 'app.asar.unpacked');
  } catch (cause) {
    const message = `The practice network needs anvil, which is not installed for ${target}.`;
    throw new HongbaoError('unsupported', message, { cause });
  }
}
