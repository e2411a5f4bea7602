// Version 1.6 brings its own types, but crashes Node 20 as it loads; package.json holds it at 1.5.
declare module 'fs-native-extensions' {
  /** Takes an exclusive lock on the whole file, if nobody holds one. */
  export function tryLock(fd: number): boolean;
}
