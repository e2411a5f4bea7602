import { describe, expect, it } from 'vitest';
import { readLaunchOptions } from '#electron/main/launch-options';
import { defaultDataFolder } from '#electron/storage/data-folder';

describe('launching', () => {
  it('on the official Electron uses the real data folder', () => {
    expect(readLaunchOptions(['.', '--no-sandbox'], '45.8.2')).toMatchObject({
      dataFolder: defaultDataFolder(),
      onFallbackRuntime: false,
    });
  });

  it('on the fallback uses a folder of its own, and will not open the real one or outside keys', () => {
    expect(readLaunchOptions([], '33.2.1')).toMatchObject({
      dataFolder: `${defaultDataFolder()}-play`,
      onFallbackRuntime: true,
    });
    expect(() => readLaunchOptions(['--datadir', defaultDataFolder()], '33.2.1')).toThrow(
      'play money',
    );
    expect(() => readLaunchOptions(['--keystore', '/keys'], '33.2.1')).toThrow('play money');
  });

  it('takes no flag from what follows a link', () => {
    expect(
      readLaunchOptions(['hongbao://join?x', '--datadir', '/elsewhere'], '45.0.0').dataFolder,
    ).toBe(defaultDataFolder());
  });
});
