export function FirstDevice() {
  return null;
}
