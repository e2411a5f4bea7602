export function SignerScreen() {
  return null;
}
