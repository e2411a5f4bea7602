import type { Preview } from '#shared/preview';

export function previewLines(preview: Preview): string[] {
  return [preview.reason];
}
