export function NetworkSettings() {
  return null;
}
