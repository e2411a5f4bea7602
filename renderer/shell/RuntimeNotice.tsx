import { useRead } from '../ipc/hooks';

export function RuntimeNotice() {
  const { data: info } = useRead('appInfo', undefined, { on: [] });
  if (!info?.onFallbackRuntime) return null;
  return (
    <p className="runtime-notice small soft">
      <strong>Play money only.</strong> This copy runs on an old fallback Electron. Keep real keys
      out of it.
    </p>
  );
}
