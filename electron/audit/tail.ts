import type { FileHandle } from 'node:fs/promises';

/** A file's last lines, newest first. The first is empty if the file ends with a line end. */
export async function lastLines(file: FileHandle, maxBytes: number): Promise<string[]> {
  const { size } = await file.stat();
  const length = Math.min(size, maxBytes);
  const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, size - length);
  return buffer.toString('utf8', 0, bytesRead).split('\n').reverse();
}
